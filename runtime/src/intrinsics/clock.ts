import type { FortranArray } from "../arrays/fortran-array.js";
import { host } from "../host/current.js";

/** @internal Seconds of processor time. */
export function cpuTime(): number {
  return host().cpuTime();
}

/** @internal Ticks in a second for `system_clock` with integers of this kind. */
export function clockRate(kind = 4): number {
  return kind >= 8 ? 1e9 : kind === 4 ? 1000 : 0;
}

let firstReading: number | undefined;

/** @internal Ticks since shortly before the first call, so that a default integer does not wrap for weeks. */
export function clockCount(kind = 4): number {
  if (kind < 4) return 1 - 2 ** (8 * kind - 1);
  const now = host().now();
  const ticks = Math.floor((now - (firstReading ??= now - 1e6)) * (clockRate(kind) / 1000));
  return kind === 4 ? ticks % 2 ** 31 : ticks;
}

/** @internal Whole seconds since 1970. */
export function unixTime(): number {
  return Math.floor(host().now() / 1000);
}

function digits(value: number, width = 2): string {
  return String(value).padStart(width, "0");
}

/** @internal What `date_and_time` gives, in the local time zone. */
export interface DateAndTime {
  date: string;
  time: string;
  zone: string;
  /** Year, month, day, minutes ahead of UTC, hour, minute, second, millisecond. */
  values: number[];
}

/** @internal */
export function dateAndTime(now = new Date(host().now())): DateAndTime {
  const ahead = 0 - now.getTimezoneOffset();
  const day = [now.getFullYear(), now.getMonth() + 1, now.getDate()];
  const time = [now.getHours(), now.getMinutes(), now.getSeconds()];
  const joined = (parts: number[]): string => parts.map((part) => digits(part)).join("");
  return {
    date: joined(day),
    time: `${joined(time)}.${digits(now.getMilliseconds(), 3)}`,
    zone: (ahead < 0 ? "-" : "+") + joined([Math.floor(Math.abs(ahead) / 60), Math.abs(ahead) % 60]),
    values: [...day, ahead, ...time, now.getMilliseconds()],
  };
}

/** @internal Stores integers in an array of any integer kind, if it is present. */
export function storeIntegers(array: FortranArray<number | bigint> | undefined, values: number[]): void {
  array?.setAll(array.type.kind > 4 ? values.map(BigInt) : values);
}

/** @internal Such as "Sat Aug 19 18:13:14 1995". */
export function ctime(seconds = unixTime()): string {
  const moment = new Date(1000 * seconds);
  const [weekday, month] = moment.toDateString().split(" ");
  const day = String(moment.getDate()).padStart(2);
  return `${weekday} ${month} ${day} ${moment.toTimeString().slice(0, 8)} ${moment.getFullYear()}`;
}

/** @internal The hour, the minute and the second. */
export function itime(): number[] {
  return dateAndTime().values.slice(4, 7);
}

/** @internal The day, the month and the year. */
export function idate(): number[] {
  return dateAndTime().values.slice(0, 3).reverse();
}

/** @internal The fields of C's `struct tm`, in UTC. */
export function gmtime(seconds: number): number[] {
  const at = new Date(1000 * seconds);
  const yearDay = Math.floor((at.getTime() - Date.UTC(at.getUTCFullYear(), 0)) / 86_400_000);
  const time = [at.getUTCSeconds(), at.getUTCMinutes(), at.getUTCHours()];
  return [...time, at.getUTCDate(), at.getUTCMonth(), at.getUTCFullYear() - 1900, at.getUTCDay(), yearDay, 0];
}

/** @internal The same in the local time zone. */
export function ltime(seconds: number): number[] {
  const at = new Date(1000 * seconds);
  const behind = at.getTimezoneOffset();
  const winter = Math.max(...[0, 6].map((month) => new Date(at.getFullYear(), month).getTimezoneOffset()));
  return [...gmtime(seconds - 60 * behind).slice(0, 8), Number(behind < winter)];
}

/** @internal Seconds since midnight, less `start`. */
export function secnds(start: number): number {
  const [hour, minute, second, millisecond] = dateAndTime().values.slice(4);
  const elapsed = Math.fround(3600 * hour + 60 * minute + second + millisecond / 1000) - (start % 86_400);
  return Math.fround(elapsed < 0 ? elapsed + 86_400 : elapsed);
}

/** @internal Processor time, also stored as the user's time with no system time. */
export function etime(values: FortranArray<number>, since = 0): number {
  const used = Math.fround(Math.max(0, cpuTime() - since));
  values.setAll([used, 0]);
  return used;
}

let lastDtime = 0;

/** @internal The same since the last call. */
export function dtime(values: FortranArray<number>): number {
  const used = etime(values, lastDtime);
  lastDtime += used;
  return used;
}

/** @internal Seconds of wall time, for `omp_get_wtime`. */
export function wallTime(): number {
  return host().now() / 1000;
}

/** @internal */
export function sleep(seconds: number): void {
  host().flushOutput();
  host().sleep(seconds);
}
