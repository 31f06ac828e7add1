// What students and laboratories type, and what the page makes of it.
import assert from "node:assert/strict";
import * as ui from "./support.mjs";

const { scenario, button, field, figure, panel, shows, table } = ui;

scenario("pasted x and y become a fitted line whose coefficients any formula can use", async (page) => {
  await page.goto(`${ui.site.url}#/formula?example=blank`);
  await ui.unfold(page, "Fitted lines");
  await button(page, "Add a fitted line").click();
  await ui.paste(field(page, "/fits/0/points/0/x"), "0\t1\n1\t3\n2\t4\n3\t8\n4\t9");
  // By hand: the slope is 21/10, s² = 1.9/3, u = s/√10, and t is 3.18 at 3 degrees of freedom.
  assert.deepEqual(await ui.answers(page), ["y = 2.10 ± 0.80"]);
  for (const id of ["fit-c0", "fit-residuals-c0"]) await ui.drawn(figure(page, id));
  await shows(table(page, "fit-c0"), "−0.816");

  // At the mean of x the correlation leaves only s/√5.
  await field(page, "/outputs/0/formula").fill("c0 + 2*c1");
  assert.deepEqual(await ui.answers(page), ["y = 5.0 ± 1.1"]);
  await ui.paste(field(page, "/fits/0/points/0/x"), "0\t1\n1\t2\n2\t4");
  await page.getByText("The rows after row 3 are as they were").waitFor();
  await page.getByLabel("Examples").selectOption("thermometer");
  await shows(panel(page, "answer"), "−0.1494 K ± 0.0094 K");
});

scenario("each input says how it was read, and a value in °C can be switched to a difference", async (page) => {
  await page.goto(`${ui.site.url}#/formula?example=blank`);
  await field(page, "/outputs/0/formula").fill("c m x");
  await ui.fill(page, { "/inputs/0/value": "4 J/(g K)", "/inputs/1/value": "100.0 ± 0.5 g", "/inputs/2/value": "10 deg C", "/outputs/0/unit": "J" });
  await shows(page.locator(".understood"), "100 g, a mass; standard uncertainty 0.50 g");
  await shows(page.locator(".understood"), "a temperature (283.15 K)");
  await shows(panel(page, "answer"), "counts from absolute zero");

  await field(page, "/inputs/2/taken_as").selectOption("difference");
  assert.deepEqual(await ui.answers(page), ["y = 4000 J ± 39 J"]);
  await shows(page.locator(".understood"), "a temperature difference");
});

scenario("a fixed k says what it really covers, for a lognormal input and for a pooled sd", async (page) => {
  await page.goto(`${ui.site.url}#/formula?example=blank`);
  await field(page, "/outputs/0/formula").fill("a");
  await field(page, "/inputs/0/value").fill("10");
  await page.getByRole("group", { name: "a", exact: true }).getByText("Add an error").click();
  await field(page, "/inputs/0/errors/0/distribution").selectOption("lognormal");
  await field(page, "/inputs/0/errors/0/u").fill("5");
  await ui.unfold(page, "Coverage and Monte Carlo");
  await field(page, "/coverage_factor").fill("2");
  assert.deepEqual(await ui.answers(page), ["y = 10 ± 10"]);
  // With σ² = ln 1.25, values below 20 have the probability Φ((ln 2 + σ²/2)/σ).
  await shows(panel(page, "answer"), /k = 2\.00, 95\.6 %/);

  await field(page, "/inputs/0/errors/0/distribution").selectOption("readings");
  await page.getByRole("group", { name: "a", exact: true }).getByLabel("Given as").selectOption("sd");
  await ui.fill(page, { "/inputs/0/errors/0/sd": "0.4", "/inputs/0/errors/0/count": "4", "/inputs/0/errors/0/dof": "10" });
  assert.deepEqual(await ui.answers(page), ["y = 10.00 ± 0.40"]);
  // Student's t of 10 degrees of freedom lies within ±2 in 92.7 % of cases.
  await shows(panel(page, "answer"), /k = 2\.00, 92\.7 %/);
});

scenario("bearings taken at the unknown point give a compass fix", async (page) => {
  const stations = [{ id: "A", east: 0, north: 1000 }, { id: "B", east: 500, north: 0 }];
  const bearings = [{ from: "A", to: "Me", azimuth: 180 }, { from: "B", to: "Me", azimuth: 270 }];
  await ui.visit(page, ui.routeOf({ ...ui.example("intersection/compass"), stations, bearings }));
  await ui.fill(page, { "/bearings/0/from": "Me", "/bearings/0/to": "A", "/bearings/0/azimuth": "0" });
  await ui.fill(page, { "/bearings/1/from": "Me", "/bearings/1/to": "B", "/bearings/1/azimuth": "90" });
  await ui.settled(page);
  const { position } = (await ui.wholeResult(page)).points.Me;
  assert.ok(Math.hypot(...position) < 1e-6, `${position}`);
  await shows(panel(page, "budget"), "Me orientation");

  await page.getByLabel("Examples").selectOption("compass");
  await shows(panel(page, "answer"), "Monte Carlo");
  await ui.drawn(figure(page, "map"));
});
