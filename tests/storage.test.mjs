import assert from "node:assert/strict";
import * as ui from "./support.mjs";

const { scenario, button, field, shows } = ui;

async function library(page) {
  await page.getByRole("link", { name: "My studies" }).first().click();
  await page.getByRole("heading", { name: "My studies" }).waitFor();
  return page.locator(".library li a").allTextContents();
}

scenario("named studies are listed, and a deleted one can be brought back", async (page) => {
  for (const [tool, title] of [["camera", "Bench camera"], ["sample", "Plates"]]) {
    await ui.visit(page, tool);
    await field(page, "/title").fill(title);
  }
  assert.deepEqual(await library(page), ["Plates", "Bench camera"]);
  await button(page, "Delete").first().click();
  assert.deepEqual(await page.locator(".library li a").allTextContents(), ["Bench camera"]);
  await button(page, "Bring it back").click();
  await page.getByRole("link", { name: "Plates" }).click();
  assert.match((await ui.answers(page))[0], /^95 % of values/);
});

scenario("two tabs that change one study keep both versions, and say so", async (page, context) => {
  await ui.visit(page, "camera");
  await field(page, "/title").fill("Original");
  const other = await context.newPage();
  await ui.visit(other, "camera");
  await field(other, "/title").fill("Second tab");
  await page.waitForFunction(() => Object.values(localStorage).some((entry) => entry.includes("Second tab")));
  await field(page, "/title").fill("First tab");
  await shows(page.getByRole("alert"), "Another tab");
  assert.deepEqual(await library(page), ["First tab", "Second tab"]);
});

scenario("full storage is said, and the work can still be saved after leaving the tool", async (page) => {
  await ui.visit(page, "camera");
  await page.evaluate(() => {
    for (let [size, key] = [1 << 22, 0]; size > 0; key++) {
      try {
        localStorage.setItem(`filler${key}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await field(page, "/title").fill("Precious");
  await shows(page.getByRole("alert"), "storage is full");
  await library(page);
  assert.equal(JSON.parse(await ui.downloaded(page, button(page, "Save as a file"))).title, "Precious");
});

scenario("blocked storage is said, and the tool still works", async (page) => {
  await page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => { throw new DOMException("blocked", "SecurityError"); } }));
  await ui.visit(page, "camera");
  await field(page, "/pixel").fill("5 um");
  await shows(page.getByRole("alert"), "blocks storage");
  assert.equal((await ui.answers(page))[1], "Geometric: 5.0 µm");
});

scenario("a damaged entry is said, kept and offered as a file", async (page) => {
  await page.goto(ui.site.url);
  await page.evaluate(() => Object.assign(localStorage, { "sigmafix.study.x": '{"updated":1,"study":{"too', "sigmafix.last.camera": "x" }));
  await page.getByRole("link", { name: "Camera", exact: true }).click();
  await shows(page.getByRole("alert"), "damaged");
  await page.getByRole("link", { name: "Open an example" }).click();
  await field(page, "/title").fill("Fresh");
  assert.deepEqual(await library(page), ["Fresh"]);
  assert.match((await ui.downloaded(page, button(page.locator("li", { hasText: "Damaged" }), "Save as a file"))).toString(), /"too$/);
});
