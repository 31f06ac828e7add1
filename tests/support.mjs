// What the browser tests share: the built site on a sub-path, and a user's moves.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { launchChromium } from "../scripts/browsers.mjs";
import { serve } from "../scripts/static-server.mjs";

export const TOOLS = ["intersection", "multilateration", "edm", "underwater", "camera", "sample", "formula", "network"];
export const site = await serve("dist", { base: "/some/where/" });
export const browser = await launchChromium();
after(async () => {
  await browser.close();
  site.close();
});

/** Runs `body` on a page of a fresh profile. An uncaught error, or a request beyond this machine, fails it. */
export function scenario(name, body, options = {}) {
  test(name, { skip: options.skip }, async () => {
    const context = await browser.newContext({
      viewport: { width: 1400, height: 950 },
      permissions: ["clipboard-read", "clipboard-write"],
      serviceWorkers: "block",
      ...options,
    });
    context.setDefaultTimeout(120_000);
    const faults = [];
    context.on("weberror", (fault) => faults.push(fault.error().stack));
    context.on("request", (request) => /^(https?:\/\/127\.0\.0\.1:|blob:|data:|file:)/.test(request.url()) || faults.push(request.url()));
    try {
      await body(await context.newPage(), context);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export const example = (name) => JSON.parse(readFileSync(`studies/${name}.json`, "utf8"));
export const routeOf = (study) => `${study.tool}?study=${deflateSync(JSON.stringify(study)).toString("base64url")}`;
export const field = (page, pointer) => page.locator(`[data-path="${pointer}"]`).last();
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const panel = (page, id) => page.locator(`[data-panel="${id}"]`);
export const figure = (page, id) => page.locator(`[data-figure="${id}"] canvas`);
export const table = (page, id) => page.locator(`.result-table[data-table="${id}"]`);
export const shows = (locator, text) => locator.filter({ hasText: text }).first().waitFor();

export async function settled(page) {
  // Long enough for a change to be noticed, so that the state before it is not mistaken for the state after.
  await new Promise((resolve) => setTimeout(resolve, 100));
  await page.locator('.answer-pane[data-state="settled"]').waitFor();
}

export async function visit(page, route) {
  await page.goto(`${site.url}#/${route}`);
  await settled(page);
}

export async function answers(page) {
  await settled(page);
  return page.locator(".answer-pane .answer output").allTextContents();
}

export async function fill(page, values) {
  for (const [pointer, value] of Object.entries(values)) await field(page, pointer).fill(value);
}

export const unfold = (page, title) => page.locator("summary", { hasText: title }).first().click();

/** Waits until the canvas has at least this many colours, and returns a digest of its picture. */
export async function drawn(canvas, colours = 20) {
  await canvas.scrollIntoViewIfNeeded();
  for (let attempt = 0; attempt < 100; attempt++) {
    await new Promise((resolve) => setTimeout(resolve, 250));
    const [count, digest] = await canvas.evaluate((element) => {
      const pixels = new Uint32Array(element.getContext("2d").getImageData(0, 0, element.width, element.height).data.buffer);
      return [new Set(pixels).size, pixels.reduce((sum, pixel) => (Math.imul(sum, 31) + pixel) | 0, 0)];
    });
    if (count >= colours) return digest;
  }
  assert.fail("the canvas stayed blank");
}

export async function drag(page, [x, y], [right, down]) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 8 });
  await page.mouse.up();
}

/** Sweeps the pointer over a plot until the readout names the marker, and returns where that is on the screen. */
export async function findMarker(canvas, label) {
  await drawn(canvas);
  const place = await canvas.evaluate(async (element, label) => {
    const box = element.getBoundingClientRect();
    const hits = [];
    for (let y = box.top; y < box.bottom; y += 8) {
      for (let x = box.left; x < box.right; x += 8) {
        element.dispatchEvent(new PointerEvent("pointermove", { clientX: x, clientY: y, bubbles: true }));
        for (let turn = 0; turn < 5; turn++) await Promise.resolve();
        if (element.parentElement.querySelector(".readout").textContent.startsWith(`${label} ·`)) hits.push([x, y]);
      }
    }
    return [0, 1].map((axis) => hits.reduce((sum, hit) => sum + hit[axis], 0) / hits.length);
  }, label);
  assert.ok(place[0] > 0, `no marker ${label}`);
  return place;
}

export async function downloaded(page, locator) {
  const [download] = await Promise.all([page.waitForEvent("download"), locator.click()]);
  return readFileSync(await download.path());
}

export const wholeResult = async (page) => JSON.parse(await downloaded(page, button(page, "Download the whole result as JSON")));
export const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

export function paste(locator, text) {
  return locator.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** `files` maps each name to its bytes or text. */
export function drop(locator, files) {
  const packed = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  return locator.evaluate((element, packed) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of packed) dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
    element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, packed);
}

export const acceptImport = (page) => button(page.locator("dialog"), "Import").click();
