import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { profileReport } from "../../dist/report.js";
import * as runtime from "../../runtime/src/index.js";
import { openPage } from "../editor/support/setup.mjs";

const { trace } = runtime;
const MARKUP = `</script><img src=x onerror="document.title='run'"><!--`;
const folder = mkdtempSync(join(tmpdir(), "farport-report-"));
let browser: Browser;

beforeAll(async () => {
  ({ browser } = await openPage());
});

afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** A mesh that stays, a workspace for each of 60 steps, a growing history, and 30 lines that lose a block each. */
function sampleProfile(file: string, mesh = "mesh"): runtime.Profile {
  const profiler = runtime.startProfiler();
  const sites: number[] = [];
  const at = (line: number, routine: string, module = "") =>
    trace.at((sites[line] ??= trace.site(file, line, routine, module)));
  const array = (name: string, size: number) =>
    runtime.allocate(new runtime.Real64Array(runtime.allocatable(1), name), size);
  runtime.resetTrace();
  at(3, "main");
  const kept = [array(mesh, 65_536), array("history", 0)];
  trace.roots(() => kept);
  for (let step = 1; step <= 60; step++) {
    at(5, "main");
    trace.enter();
    at(20, "advance", "solver");
    const work = array("work", 1000 * (60 - Math.abs(step - 40)));
    at(21 + (step % 30), "advance", "solver");
    if (step <= 30) array(`scratch${step}`, 20 * step);
    runtime.deallocate(work);
    trace.leave();
    at(6, "main");
    runtime.append(kept[1], new Array(50).fill(step));
  }
  return profiler.stop();
}

async function open(html: string, colorScheme: "light" | "dark" = "light") {
  const file = join(folder, "report.html");
  writeFileSync(file, html);
  const page = await browser.newPage({ offline: true, colorScheme, viewport: { width: 1200, height: 900 } });
  const troubles: string[] = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  return { page, troubles };
}

test.each(["light", "dark"] as const)("draws offline in a %s scheme", async (scheme) => {
  const sourceLine = (_: string, line: number) => (line === 3 ? "  allocate(mesh(n), history(0))" : undefined);
  const { page, troubles } = await open(
    profileReport(sampleProfile("heat.f90"), { title: "heat", sourceLine }),
    scheme,
  );
  const colours = () =>
    page.locator("#timeline canvas").evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
      return [...new Set(new Uint32Array(data.buffer))];
    });
  await expect.poll(colours, { timeout: 30_000 }).toContain(scheme === "light" ? 0xffc56f1f : 0xfff5b16c);
  expect(await page.locator(".alarming dd").textContent()).toBe("72.7 KiB in 30 blocks");
  expect(await page.locator("#advice li").first().textContent()).toContain("farport explain append-in-loop");
  expect(await page.locator("#live .excerpt").first().textContent()).toBe("allocate(mesh(n), history(0))");
  expect(await page.locator("#timeline figcaption").textContent()).toMatch(/^Peak, .* 'work' from heat.f90:20$/);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${scheme}.png`), fullPage: true });
  expect(troubles).toEqual([]);
});

test("tables sort, the flame graph zooms, and the timeline follows the pointer", async () => {
  const { page, troubles } = await open(profileReport(sampleProfile("heat.f90")));
  const names = () => page.locator("#lost tbody td:first-child").allTextContents();
  expect(await names()).toHaveLength(12);
  expect((await names())[0]).toBe("scratch30");
  await page.locator("#lost").getByRole("button", { name: "Bytes" }).press("Enter");
  expect((await names()).slice(0, 2)).toEqual(["scratch1", "scratch2"]);
  await page.getByRole("button", { name: "Show all 30 rows" }).click();
  expect(await names()).toHaveLength(30);

  const bar = (name: RegExp) => page.locator("#peak").getByRole("button", { name });
  const share = async (name: RegExp) =>
    (await bar(name).boundingBox())!.width / (await bar(/^all/).boundingBox())!.width;
  expect(await share(/^work/)).toBeCloseTo(60_000 / (60_000 + 65_536 + 9300 + 1950), 2);
  await bar(/^advance:20/).click();
  expect([await share(/^work/), await bar(/^mesh/).count()]).toEqual([1, 0]);
  await bar(/^all/).click();
  expect(await bar(/^mesh/).count()).toBe(1);

  await page.locator(".u-over").hover({ position: { x: 100, y: 50 } });
  await page.locator("#timeline figcaption", { hasText: /^Event \d+: / }).waitFor();
  expect(troubles).toEqual([]);
});

test("names from the source stay text", async () => {
  const { page, troubles } = await open(
    profileReport(sampleProfile(MARKUP, MARKUP), { title: MARKUP, sourceLine: () => MARKUP }),
  );
  expect(await page.title()).toBe(`${MARKUP}: memory profile`);
  expect(await page.locator("#live tbody tr").first().locator("code").allTextContents()).toEqual([MARKUP, MARKUP]);
  expect([await page.locator("img").count(), troubles]).toEqual([0, []]);
});

test("a run that allocated nothing says so", async () => {
  const { page, troubles } = await open(profileReport(runtime.startProfiler().stop()));
  expect(await page.locator("main").textContent()).toContain("The run allocated nothing.");
  expect(troubles).toEqual([]);
});
