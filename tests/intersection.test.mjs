import assert from "node:assert/strict";
import * as ui from "./support.mjs";

const { scenario, button, field, figure, panel, shows } = ui;
const longRun = (trials) => ui.routeOf({ ...ui.example("intersection/two-stations"), monte_carlo: { trials, seed: 5 } });

scenario("a typed fix gives the reference numbers, draws, runs, cancels and survives a reload", async (page) => {
  await page.goto(ui.site.url);
  await page.getByRole("link", { name: /Where do my bearings cross/ }).click();
  await button(page, "New").click();
  await shows(page.getByRole("alert"), "empty");
  await ui.fill(page, {
    "/stations/0/east": "10", "/stations/0/north": "20", "/stations/1/east": "900", "/stations/1/north": "150",
    "/bearings/0/azimuth": "50", "/bearings/1/azimuth": "329°30'",
    "/errors/east/half_width": "5 cm", "/errors/north/half_width": "0,03",
    "/errors/instrument/half_width": '30"', "/errors/orientation/half_width": "1'",
  });
  const expected = ["E = 656.86 m ± 0.21 m", "N = 562.78 m ± 0.29 m"];
  assert.deepEqual(await ui.answers(page), expected);
  await shows(page.locator(".run"), /1\s000\s000 trials/);
  assert.equal(await ui.table(page, "budget-east").locator("tbody tr").count(), 8);
  for (const id of ["map", "cloud", "uncertainty-map", "histogram-east", "histogram-north"]) await ui.drawn(figure(page, id));

  await ui.unfold(page, "Coverage and Monte Carlo");
  await field(page, "/monte_carlo/trials").fill("1e9");
  await ui.settled(page);
  await page.getByRole("button", { name: /^Run/ }).click();
  await shows(page.locator(".run"), /\d\s\d{3}\s\d{3} trials/);
  assert.ok(page.workers().length >= 2);
  await button(page, "Cancel").click();
  await shows(page.locator(".run"), "cancelled");

  await page.reload();
  assert.deepEqual(await ui.answers(page), expected);
  assert.equal(await field(page, "/bearings/1/azimuth").inputValue(), "329°30'");
  await ui.visit(page, "intersection");
  assert.deepEqual(await ui.answers(page), expected);
});

scenario("an error shows at its field, hides the old result, and can be undone", async (page) => {
  await ui.visit(page, "intersection");
  const before = await ui.answers(page);
  await field(page, "/bearings/1/azimuth").fill("38°12'30\"");
  await shows(page.locator('[data-table="bearings"] .fault'), "parallel");
  assert.equal(await field(page, "/bearings/1/azimuth").getAttribute("aria-invalid"), "true");
  assert.equal(await panel(page, "answer").isVisible(), false);
  await page.reload();
  await shows(page.getByRole("alert"), "parallel");
  await field(page, "/bearings/1/azimuth").fill("30");
  await shows(panel(page, "answer").or(page.getByRole("alert")), /behind|Weak/);
  await page.keyboard.press("Control+z");
  await shows(page.getByRole("alert"), "parallel");
  await page.getByLabel("Examples").selectOption("two-stations");
  assert.deepEqual(await ui.answers(page), before);
});

scenario("a dragged station moves its row, the budget and the uncertainty map", async (page) => {
  await ui.visit(page, "intersection");
  const [before, map] = [await ui.answers(page), figure(page, "uncertainty-map")];
  const picture = await ui.drawn(map, 500);
  await ui.drag(page, await ui.findMarker(map, "A"), [-90, -70]);
  assert.notDeepEqual(await ui.answers(page), before);
  assert.ok(Number(await field(page, "/stations/0/east").inputValue()) < 20);
  assert.notEqual(await ui.drawn(map, 500), picture);
  await button(page, "Undo").click();
  assert.deepEqual(await ui.answers(page), before);
});

scenario("a study saved as a file opens again, in its own tool", async (page) => {
  await ui.visit(page, "intersection?example=grid");
  const [expected, file] = [await ui.answers(page), await ui.downloaded(page, button(page, "Save"))];
  await ui.visit(page, "camera");
  await page.getByLabel("Open", { exact: true }).setInputFiles({ name: "grid.json", mimeType: "application/json", buffer: file });
  await shows(page.locator("h1"), "Bearing intersection");
  assert.deepEqual(await ui.answers(page), expected);
});

scenario("one worker and three give the same numbers", async (page) => {
  const results = [];
  for (const workers of [1, 3]) {
    await ui.visit(page, `${longRun(2_000_000)}&workers=${workers}`);
    assert.equal(page.workers().length, 1 + workers);
    results.push(await ui.wholeResult(page));
  }
  assert.equal(results[0].points.P.monte_carlo.trials, 2_000_000);
  assert.deepEqual(results[0], results[1]);
});

scenario("a run survives the death of any worker, and ends with the same numbers", async (page) => {
  const results = [];
  for (const victim of [undefined, 1, 0]) {
    await page.goto("about:blank");
    await ui.visit(page, `${longRun(60_000_000)}&workers=2`);
    await page.getByRole("button", { name: /^Run/ }).click();
    await shows(page.locator(".run"), /\d\s\d{3}\s\d{3} trials/);
    // Worker 0 holds the study; the others are the pool. Closing sends the page no event.
    await page.workers()[victim]?.evaluate(() => setTimeout(close));
    await shows(page.locator(".run"), /60\s000\s000 trials/);
    await ui.settled(page);
    results.push(await ui.wholeResult(page));
  }
  assert.deepEqual(results[1], results[0]);
  assert.deepEqual(results[2], results[0]);
});

scenario("the map holds still during a drag, which can be undone after a visit to another tool", async (page) => {
  await ui.visit(page, "intersection");
  const map = ui.figure(page, "map");
  const [x, y] = await ui.findMarker(map, "P");
  const [before, top] = [await ui.answers(page), (await map.boundingBox()).y];
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (let step = 1; step <= 12; step++) {
    await page.mouse.move(x, y + 17 * step);
    await page.waitForTimeout(60);
    assert.equal((await map.boundingBox()).y, top);
  }
  await page.mouse.move(x, y + 40);
  await page.waitForTimeout(200);
  await page.mouse.up();
  assert.notDeepEqual(await ui.answers(page), before);
  await page.getByRole("link", { name: "Camera", exact: true }).click();
  await page.getByRole("link", { name: "Intersection", exact: true }).click();
  await ui.settled(page);
  while (await ui.button(page, "Undo").isEnabled()) await ui.button(page, "Undo").click();
  assert.deepEqual(await ui.answers(page), before);
});
