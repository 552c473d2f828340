import fc from "fast-check";
import { beforeEach, expect, test } from "vitest";
import {
  allocatable,
  allocate,
  allocated,
  append,
  compareSnapshots,
  deallocate,
  formatProfile,
  Integer8Array,
  type MemoryEvent,
  memProfiler,
  onProfilerLog,
  Real64Array,
  reallocate,
  resetTrace,
  startProfiler,
  trace,
} from "../../runtime/src/index.js";

beforeEach(resetTrace);

const bytes = (name: string) => new Integer8Array(allocatable(1), name);

test("the peak, and what was live at it, agree with a model that looks after every event", () => {
  const steps = fc.array(fc.tuple(fc.nat(5), fc.nat(1000)), { maxLength: 6000, size: "max" });
  const property = fc.property(steps, (list) => {
    const profiler = startProfiler();
    const arrays = [..."abcdef"].map(bytes);
    let peak = { bytes: 0, live: {} };
    for (const [which, size] of list) {
      if (allocated(arrays[which])) deallocate(arrays[which]);
      else allocate(arrays[which], size);
      const total = arrays.reduce((sum, array) => sum + array.bytes, 0);
      expect(profiler.currentBytes).toBe(total);
      if (total <= peak.bytes) continue;
      peak = { bytes: total, live: Object.fromEntries(arrays.filter(allocated).map((a) => [a.name, a.bytes])) };
    }
    const { peakBytes, peakEvent, liveAtPeak, timeline } = profiler.stop();
    expect({ bytes: peakBytes, live: Object.fromEntries(liveAtPeak.map((e) => [e.name, e.bytes])) }).toEqual(peak);
    expect(timeline.bytes[timeline.events.indexOf(peakEvent)]).toBe(peakBytes);
    expect(timeline.events.at(-1)).toBe(list.length);
    expect(timeline.events.length).toBeLessThanOrEqual(2052);
  });
  fc.assert(property, { seed: 6, numRuns: 12 });
});

test("a listener hears each event until it leaves", () => {
  const profiler = startProfiler();
  const heard: MemoryEvent[] = [];
  const leave = profiler.listen((event) => heard.push(event));
  const array = allocate(bytes("a"), 10);
  reallocate(array, 30);
  deallocate(array);
  leave();
  allocate(array, 5);
  profiler.stop();
  expect(heard.map((event) => [event.kind, event.name, event.bytes, event.currentBytes])).toEqual([
    ["allocate", "a", 10, 10],
    ["resize", "a", 30, 30],
    ["release", "a", 30, 0],
  ]);
});

test("two snapshots differ by what was gained and given up", () => {
  const profiler = startProfiler();
  const [gone, grown] = [allocate(bytes("gone"), 4), allocate(bytes("grown"), 10), allocate(bytes("same"), 1)];
  const before = profiler.snapshot();
  deallocate(gone);
  reallocate(grown, 25);
  expect(compareSnapshots(before, profiler.snapshot())).toMatchObject([
    { name: "grown", blocks: 0, bytes: 15 },
    { name: "gone", blocks: -1, bytes: -4 },
  ]);
  profiler.stop();
});

test("with roots, what they do not reach is lost", () => {
  const profiler = startProfiler();
  const kept = { inner: new Map([[1, allocate(bytes("kept"), 8).section([2, 3])]]) };
  allocate(bytes("dropped"), 3);
  expect(profiler.profile().lost).toEqual([]);
  expect(profiler.stop({ roots: [kept] })).toMatchObject({
    lost: [{ name: "dropped" }],
    liveAtExit: [{ name: "kept" }],
  });
});

test("an outer profiler pauses for an inner one, and still sees its own blocks go", () => {
  const outer = startProfiler();
  const early = allocate(bytes("early"), 7);
  const inner = startProfiler();
  allocate(bytes("inner"), 100);
  deallocate(early);
  expect(inner.stop()).toMatchObject({ allocations: 1, deallocations: 0 });
  allocate(bytes("late"), 2);
  expect(outer.stop()).toMatchObject({ allocations: 2, currentBytes: 2 });
});

test("the summary names the lines, and the rule that removes a habit", () => {
  const profiler = startProfiler();
  trace.at(trace.site("grow\x1b[2J.f90", 12, "main", ""));
  const samples = allocate(new Real64Array(allocatable(1), "samples"), 0);
  for (let i = 0; i < 200; i++) append(samples, [i]);
  expect(formatProfile(profiler.stop())).toMatchInlineSnapshot(`
    "Memory profile
      peak          3.1 KiB in 2 blocks
      allocations   201 (200 resizes, copying 155.5 KiB)
      releases      200
      lost          1.6 KiB in 1 block
      live at exit  nothing

    Live at the peak
         3.1 KiB  2 blocks  samples  grow?[2J.f90:12

    Lost, by the line that allocated it
         1.6 KiB  1 block   samples  grow?[2J.f90:12

    Worth a look
      grow?[2J.f90:12: 'samples': 200 resizes copy 155.5 KiB in compiled Fortran (farport explain append-in-loop)
    "
  `);
});

test("MemProfiler counts and logs only the calls that succeed", () => {
  const rows: string[] = [];
  const leave = onProfilerLog((row) => rows.push(row));
  const profiler = memProfiler();
  const array = new Real64Array(allocatable(2));
  profiler.addModule("m".repeat(30));
  profiler.addRoutine("solve ");
  const errors = [profiler.addArray(array, [2, 3], "a"), profiler.addArray(array, [1, 1], "a")];
  expect(array.shape).toEqual([2, 3]);
  errors.push(profiler.delArray(array, "a"), profiler.delArray(array, "a"));
  leave();
  expect(errors.map((error) => error === 0)).toEqual([true, false, true, false]);
  expect([profiler.getNAlloc(), profiler.getNDealloc()]).toEqual([1, 1]);
  const rest = "a".padStart(40) + "solve ".padStart(25) + "m".repeat(25);
  expect(rows.slice(2)).toEqual([`    +${rest}`, `    -${rest}`]);
});
