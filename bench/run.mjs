// Times the built site in Chromium, and the peers in the same run. Prints one line for each figure.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { launchChromium } from "../scripts/browsers.mjs";
import { serve } from "../scripts/static-server.mjs";
import { dragStation, onOneWorker } from "./in-page.mjs";
import * as work from "./workloads.mjs";

/** @typedef {import("playwright-core").Page} Page */

const site = await serve("dist");
const scratch = mkdtempSync(join(tmpdir(), "sigmafix-"));
/** @param {number} value */
const round = (value) => Number(value.toPrecision(3));
/** @param {Page} page */
const settled = (page) => page.locator('.answer-pane[data-state="settled"]').waitFor();
/** @param {{tool: string}} study */
const link = (study) => `${site.url}#/${study.tool}?study=${deflateSync(JSON.stringify(study)).toString("base64url")}`;
/** @param {object} task @returns {Record<string, number>} */
const peers = (task) => JSON.parse(execFileSync("python", ["bench/peers.py"], { input: JSON.stringify(task) }).toString());

/** @param {string} name @param {number} own @param {Record<string, number>} others */
function compare(name, own, others, unit = "ms", scale = 1e3) {
  const ratios = Object.entries(others).map(([peer, time]) => `${peer} ${round(time * scale)} ${unit} (${round(time / own)}×)`);
  console.log(`${name}: ${round(own * scale)} ${unit}; ${ratios.join(", ")}`);
}

/** A process's peak resident megabytes, and how many are pages of files, which all tabs share. @param {number} id */
function memoryOf(id) {
  const status = readFileSync(`/proc/${id}/status`, "utf8");
  return ["VmHWM", "RssFile"].map((name) => round(Number(status.match(`${name}:\\s*(\\d+)`)?.[1]) * 1024e-6));
}

/**
 * Runs `measure` in a browser of its own, so that memory is counted from nothing.
 * @template T
 * @param {(page: Page, usage: () => Promise<string>) => Promise<T>} measure
 */
async function inBrowser(measure) {
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1400, height: 950 }, serviceWorkers: "block" });
  page.setDefaultTimeout(300_000);
  await page.addInitScript(() => {
    const tasks = (/** @type {any} */ (window).longTasks = /** @type {number[]} */ ([]));
    new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
  });
  await page.goto(site.url);
  await page.locator(".home").waitFor();
  // The peak resident memory of the tab's whole process, workers included. Linux only.
  const usage = async () => {
    const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
    const tabs = process.platform === "linux" ? processInfo.filter(({ type }) => type === "renderer").map(({ id }) => memoryOf(id)) : [];
    const [peak, code] = tabs.sort((a, b) => b[0] - a[0])[0] ?? ["?", "?"];
    const longest = await page.evaluate(() => Math.max(0, .../** @type {any} */ (window).longTasks.splice(0)));
    return `peak ${peak} MB (${code} MB of it Chromium's own files), ${longest ? `longest main-thread task ${longest} ms` : "no main-thread task over 50 ms"}`;
  };
  return measure(page, usage).finally(() => browser.close());
}

/** Presses Run in the named group, and waits for the end. @param {Page} page @param {() => Promise<string>} usage */
async function timeRun(page, usage, group = "Monte Carlo") {
  await settled(page);
  await page.getByRole("group", { name: group, exact: true }).scrollIntoViewIfNeeded();
  await page.waitForTimeout(1000);
  await usage();
  // Timed in the page, since the driver's own polling would compete for the cores.
  const seconds = await page.getByRole("group", { name: group, exact: true }).locator("button").evaluate(async (/** @type {HTMLElement} */ button) => {
    const start = performance.now();
    button.click();
    await new Promise((resolve) => new MutationObserver(resolve).observe(button, { attributeFilter: ["hidden"] }));
    return (performance.now() - start) / 1000;
  });
  return { seconds, used: await usage() };
}

/** From choosing the file to the first report. @param {string} name @param {object} study */
const timeOpening = (name, study) =>
  inBrowser(async (page, usage) => {
    const file = join(scratch, "study.json");
    writeFileSync(file, JSON.stringify(study));
    await page.goto(`${site.url}#/camera`);
    await settled(page);
    await usage();
    await page.evaluate(() => addEventListener("change", () => performance.mark("chosen"), true));
    await page.getByLabel("Open", { exact: true }).setInputFiles(file);
    const shown = () => document.querySelector(".answer-pane .facts")?.textContent?.includes("Redundancy") && performance.measure("", "chosen").duration;
    const seconds = Number(await (await page.waitForFunction(shown, null, { polling: 50 })).jsonValue()) / 1000;
    await page.waitForTimeout(500);
    console.log(`${name}: ${round(seconds)} s, ${await usage()}`);
  });

/** @type {Record<string, () => Promise<void>>} */
const BENCHMARKS = {
  async intersection() {
    const others = peers({ work: "intersection", inputs: work.INPUTS, formulas: work.FORMULAS, trials: 1e6 });
    for (const study of [work.intersection(1e6), work.formula(1e6)]) {
      const { seconds } = await inBrowser((page) => page.evaluate(onOneWorker, { study, job: 0, repeats: 15 }));
      compare(`${study.tool}, 10⁶ trials, one worker`, seconds, others);
    }
  },

  async "self-calibration"() {
    const study = { ...work.example("multilateration/small-volume"), between: [], monte_carlo: { trials: 20_000, seed: 1 } };
    const { seconds, result } = await inBrowser((page) => page.evaluate(onOneWorker, { study, job: 0, repeats: 5 }));
    const points = Object.values(result.points).map((point) => point.position);
    compare("self-calibration trial, one worker", seconds / 20_000, peers({ work: "self-calibration", points, stations: 4, sigma: 4.7e-6 }), "µs", 1e6);
  },

  async sweep() {
    const study = work.example("underwater/pool");
    const { seconds, result } = await inBrowser((page) => page.evaluate(onOneWorker, { study, job: 1, repeats: 1 }));
    const poses = result.sweep.rows.map((/** @type {any} */ row) => [row.heading, row.tilt, row.monte_carlo.trials]);
    const [lengths, u] = [["value", 4], ["u", 6]].map(([key, count]) => result.range.budget.slice(0, count).map((/** @type {any} */ row) => row[key]));
    const trials = poses.reduce((/** @type {number} */ sum, /** @type {number[]} */ pose) => sum + pose[2], 0);
    compare(`underwater sweep, ${round(trials / 1e6)} million trials, one worker`, seconds, peers({ work: "sweep", poses, lengths, u }), "s", 1);
    const { seconds: pooled, used } = await inBrowser(async (page, usage) => (await page.goto(link(study)), timeRun(page, usage, "At every pose")));
    console.log(`underwater sweep on the page: ${round(pooled)} s, ${used}`);
  },

  async workers() {
    /** @param {number} trials @param {number} workers */
    const run = (trials, workers) =>
      inBrowser(async (page, usage) => {
        await page.goto(`${link(work.intersection(trials))}&workers=${workers}`);
        const { seconds, used } = await timeRun(page, usage);
        const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: /whole result/ }).click()]);
        const { intervals, monte_carlo } = JSON.parse(readFileSync(await download.path(), "utf8")).points.P.east;
        const gap = Math.max(...["low", "high"].map((end) => Math.abs(intervals.monte_carlo[end] - intervals.convolution[end])));
        console.log(`${trials.toExponential()} trials on ${workers}: ${round(seconds)} s, ${used}, ends ${round(gap / monte_carlo.tolerance)} δ from the convolution's`);
        return seconds;
      });
    const [one, two] = [await run(1e8, 1), await run(1e8, 2)];
    console.log(`two workers against one: ${round(one / two)}×; 4·10⁸ trials against 10⁸: ${round((await run(4e8, 2)) / two)}× the time`);
  },

  drag: () =>
    inBrowser(async (page, usage) => {
      await page.goto(`${site.url}#/intersection`);
      await settled(page);
      await page.waitForTimeout(1000);
      await usage();
      console.log(`uncertainty map while dragging: ${round(await page.evaluate(dragStation))} frames a second, ${await usage()}`);
    }),

  async adjustment() {
    for (const targets of [2500, 10_000]) await timeOpening(`self-calibration of 8 stations and ${targets} targets`, work.multilateration(targets));
    await timeOpening("network of 2 000 points and 20 000 observations", work.network());
  },

  async download() {
    const sizes = [];
    for (const tool of ["intersection", "multilateration", "edm", "underwater", "camera", "sample", "formula", "network"]) {
      const bytes = await inBrowser(async (page) => {
        const files = new Set();
        await page.goto("about:blank");
        page.on("request", (request) => request.url().startsWith(site.url) && files.add(new URL(request.url()).pathname.slice(1) || "index.html"));
        await page.goto(`${site.url}#/${tool}`);
        await page.locator(".answer").first().waitFor();
        return [...files].reduce((sum, file) => sum + gzipSync(readFileSync(`dist/${file}`)).length, 0);
      });
      sizes.push(`${tool} ${Math.round(bytes / 1000)}`);
    }
    console.log(`kB gzipped before the first result: ${sizes.join(", ")}`);
  },
};

console.log(`${cpus().length} × ${cpus()[0].model}`);
const chosen = process.argv.slice(2);
try {
  for (const name of chosen.length > 0 ? chosen : Object.keys(BENCHMARKS)) {
    if (!BENCHMARKS[name]) throw new Error(`No benchmark “${name}”. There are: ${Object.keys(BENCHMARKS).join(", ")}`);
    await BENCHMARKS[name]();
  }
} finally {
  site.close();
  rmSync(scratch, { recursive: true });
}
