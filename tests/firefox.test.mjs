import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { findBrowser } from "../scripts/browsers.mjs";
import { serve } from "../scripts/static-server.mjs";

test("Firefox solves, simulates and draws, from a server and from the single file", async () => {
  const site = await serve("dist");
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: findBrowser("firefox") });
  try {
    for (const url of [site.url, new URL("../dist/sigmafix.html", import.meta.url).href]) {
      const page = await firefox.newPage();
      const shows = (words) => page.waitForFunction((words) => document.querySelector('[data-state="settled"]')?.textContent.includes(words), { timeout: 90_000 }, words);
      await page.goto(`${url}#/formula?example=mix-uniform`);
      await shows("y = 0.0 ± 6.0");
      await shows("Monte Carlo confirms");
      await page.type('[data-path="/inputs/0/value"]', "1");
      await page.waitForFunction(() => /y = 10?\.0 ± 6\.0/.test(document.querySelector(".answer").textContent));
      // A plot that is out of sight is drawn a moment after the answer.
      await page.waitForFunction(() => document.querySelector("canvas").getContext("2d").getImageData(0, 0, 1, 1).data[3] > 0);
      const colours = await page.$eval("canvas", (canvas) => new Set(new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size);
      assert.ok(colours > 20);
    }
  } finally {
    await firefox.close();
    site.close();
  }
});
