import assert from "node:assert/strict";
import axe from "axe-core";
import * as ui from "./support.mjs";

const { scenario, button, field } = ui;

async function openEverything(page) {
  for (let depth = 0; depth < 2; depth++) {
    await page.locator("details:not([open])").evaluateAll((all) => all.forEach((details) => (details.open = true)));
    await ui.settled(page);
  }
}

async function serious(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations.filter(({ impact }) => ["serious", "critical"].includes(impact)).map(({ id, nodes }) => `${page.url().split("#")[1]}: ${id} at ${nodes[0].html}`);
}

for (const colorScheme of ["light", "dark"]) {
  scenario(
    `axe-core finds nothing serious in the ${colorScheme} theme`,
    async (page) => {
      await page.goto(ui.site.url);
      await page.locator(`[data-theme="${colorScheme}"] .home`).waitFor();
      const found = await serious(page);
      for (const tool of ui.TOOLS) {
        await ui.visit(page, tool);
        await openEverything(page);
        found.push(...(await serious(page)));
      }
      await ui.paste(field(page, "/points/0/id"), "Point\tX\tY\nZ\t1\t2\nY\tbad\t2\n");
      await ui.shows(page.locator("dialog"), "Line 3");
      assert.deepEqual([...found, ...(await serious(page))], []);
    },
    { colorScheme },
  );
}

scenario(
  "no page scrolls sideways at 360 px",
  async (page) => {
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    await page.goto(ui.site.url);
    await page.locator(".home").waitFor();
    assert.equal(await overflow(), 0);
    for (const tool of ui.TOOLS) {
      await ui.visit(page, tool);
      await openEverything(page);
      assert.equal(await overflow(), 0, tool);
    }
  },
  { viewport: { width: 360, height: 740 } },
);

scenario("a study is edited and a plot is moved by keyboard alone, and the plot has words", async (page) => {
  await ui.visit(page, "intersection");
  const before = await ui.answers(page);
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 200 && !(await page.evaluate((selector) => document.activeElement.matches(selector), selector)); presses++) {
      await page.keyboard.press("Tab");
    }
  };
  await tabTo('[data-path="/stations/0/east"]');
  await page.keyboard.type("90");
  assert.notDeepEqual(await ui.answers(page), before);
  const map = page.getByRole("img", { name: /Rays and fix\. The rays to P cross at 78\.7°/ });
  const picture = await ui.drawn(map);
  await tabTo('[data-figure="map"] canvas');
  await page.keyboard.press("+");
  assert.notEqual(await ui.drawn(map), picture);
  await button(page, "Fit the view: Rays and fix").press("Enter");
  assert.equal(await ui.drawn(map), picture);
});
