import assert from "node:assert/strict";
import * as ui from "./support.mjs";

const { scenario, button, field, figure, panel, shows, table } = ui;

scenario("multilateration from known stations shows both mirror solutions until one is chosen", async (page) => {
  await page.goto(`${ui.site.url}#/multilateration?example=blank`);
  for (const [station, position] of [[0, 0, 2], [8, 0, 2], [0, 8, 2], [8, 8, 2]].entries()) {
    for (const [axis, value] of position.entries()) await field(page, `/stations/${station}/position/${axis}`).fill(String(value));
    await field(page, `/distances/${station}/value`).fill("6");
  }
  await field(page, "/distance_u").fill("1 cm");
  assert.deepEqual(await ui.answers(page), ["x = 4.000 m ± 0.015 m", "y = 4.000 m ± 0.015 m", "z = 0.000 m ± 0.029 m"]);
  await shows(table(page, "mirrors"), "(4.000, 4.000, 4.000)");
  await field(page, "/side").selectOption("above");
  assert.equal((await ui.answers(page))[2], "z = 4.000 m ± 0.029 m");
});

scenario("multilateration from uncertain stations flags a blunder, and one click leaves it out", async (page) => {
  await ui.visit(page, "multilateration?example=uncertain");
  await shows(table(page, "comparison"), "Fisher bound");
  await button(page, "Leave out C to T3").click();
  await shows(panel(page, "answer"), "The global test passes");
  await shows(table(page, "residuals"), "Put back");
});

scenario("a self-calibration starts in each of three ways, and its scene rotates", async (page) => {
  for (const [example, start] of [["small-volume", "rough positions"], ["large-volume", "the heads' angles"], ["glass-spheres", "distances alone"]]) {
    await ui.visit(page, `multilateration?example=${example}`);
    await shows(panel(page, "answer"), `Started from${start}`);
    await shows(panel(page, "answer"), "Monte Carlo confirms");
  }
  assert.equal(await table(page, "offsets").locator("tbody tr").count(), 4);
  await panel(page, "scene").getByLabel("Probability").selectOption("68.27 %");
  await shows(panel(page, "cloud"), /8[1-4]\.\d % of the first 4\s000 trials lie inside; theory gives 82\.9 %/);
  const before = await ui.drawn(figure(page, "scene"));
  const { x, y } = await figure(page, "scene").boundingBox();
  await ui.drag(page, [x + 60, y + 100], [120, 30]);
  assert.notEqual(await ui.drawn(figure(page, "scene")), before);
  await ui.drawn(figure(page, "between"));
});

scenario("a plan with a poor layout is improved to 1.5σ, and its slice moves", async (page) => {
  const stations = [[2, 2, 2], [2.5, 2, 2], [2, 2.5, 2], [2, 2, 2.5]].map((position, at) => ({ id: `S${at}`, position }));
  await ui.visit(page, ui.routeOf({ ...ui.example("multilateration/cone"), stations }));
  await button(page, "Improve the layout").click();
  await shows(panel(page, "answer"), "(1.50 σ)");
  const before = await ui.drawn(figure(page, "slice"), 300);
  await panel(page, "uncertainty-map").getByRole("slider").press("End");
  assert.notEqual(await ui.drawn(figure(page, "slice"), 300), before);
});

scenario("pasted readings become a printed certificate", async (page) => {
  await page.goto(`${ui.site.url}#/edm?example=blank`);
  const rows = [24, 96, 480].flatMap((length) => [20, 22].map((tenths) => `${length},0000\t${length},00${tenths}`));
  await ui.paste(field(page, "/lines/0/reference"), ["Reference\tReading", ...rows].join("\n"));
  await ui.acceptImport(page);
  await field(page, "/site").selectOption("laboratory");
  await page.getByRole("group", { name: "Error of each reference length" }).getByText("Add an error").click();
  await ui.unfold(page, "Coverage and Monte Carlo");
  await ui.fill(page, {
    "/reference_error/0/u": "0.2 mm", "/specification": "3 mm + 2 ppm", "/coverage_factor": "2",
    "/record/instrument": "<b>Test station</b>", "/record/serial_number": "007",
  });
  // u² = 0.1² from two readings, 0.2² from the reference, and 0.1²/12 from the resolution.
  assert.deepEqual(await ui.answers(page), ["Constant = −2.10 mm ± 0.45 mm", "Add −2.10 mm to each reading."]);
  await ui.drawn(figure(page, "corrections"));
  await button(page, "Certificate").click();
  for (const words of ["Calibration certificate", "<b>Test station</b>", "Add −2.10 mm to each reading", "Pass", "no accreditation"]) {
    await shows(page.locator(".paper"), words);
  }
  for (const format of ["A4", "Letter"]) {
    assert.equal((await page.pdf({ format })).toString("latin1").match(/\/Type \/Page\b/g).length, 1, format);
  }
});

scenario("a typed formula brings up its inputs, marks a fault, and checks units", async (page) => {
  await page.goto(`${ui.site.url}#/formula?example=blank`);
  await field(page, "/outputs/0/formula").pressSequentially("E + lambda*sin(a");
  await shows(page.locator(".fault mark"), "(");
  await field(page, "/outputs/0/formula").pressSequentially(")");
  await field(page, "/inputs/2/value").waitFor();
  assert.deepEqual(await page.locator(".card h3").allTextContents(), ["E", "lambda", "a"]);
  await ui.fill(page, { "/inputs/0/value": "1 s", "/inputs/1/value": "100 m", "/inputs/2/value": "30 deg" });
  await shows(page.getByRole("alert"), "a time and a length");
  await page.getByRole("group", { name: "a", exact: true }).getByText("Add an error").click();
  await ui.fill(page, { "/inputs/0/value": "1 km", "/inputs/2/errors/0/u": "0.01 deg" });
  assert.deepEqual(await ui.answers(page), ["y = 1050.000 m ± 0.030 m"]);
  await shows(page.locator("math mi"), "λ");
  const rules = await table(page, "intervals-y").locator("td:first-child").allTextContents();
  assert.deepEqual(rules, ["Normal", "Student", "Kurtosis", "Convolution", "Johnson", "Monte Carlo", "Shortest"]);
  await ui.drawn(figure(page, "convergence"));
  await page.getByLabel("Examples").selectOption("impedance");
  await shows(table(page, "correlation"), "−0.588");
  await ui.drawn(figure(page, "joint"));
});

scenario("a pasted sample is fitted, and the experiment runs in workers", async (page) => {
  await page.goto(`${ui.site.url}#/sample?example=blank`);
  await ui.paste(field(page, "/values"), `Lab\tResult (mg)\n${Array.from({ length: 200 }, (_, at) => `L${at}\t${(at + 0.5) / 2}`).join("\n")}`);
  await ui.acceptImport(page);
  assert.deepEqual(await ui.answers(page), ["95 % of values lie from 2.5 mg to 97.5 mg", "Their mean = 50.0 mg ± 4.0 mg"]);
  await shows(table(page, "johnson"), "SB (bounded)");
  for (const id of ["histogram", "plane", "quantiles"]) await ui.drawn(figure(page, id));
  await ui.visit(page, "sample?example=experiment");
  await shows(table(page, "experiment-bias").locator("tr"), /^0\.9756\.006(5\.99|6\.00)\d6\.(49|50)/);
});

scenario("the underwater example shows 0.18 %, sweeps in workers, and opens a clicked pose", async (page) => {
  await ui.visit(page, "underwater");
  await shows(panel(page, "answer"), /Over the 1\s710 poses of the sweep the combined uncertainty is at most 0\.18 %/);
  const [rig, sweep] = [await ui.drawn(figure(page, "rig")), page.getByRole("group", { name: "At every pose" })];
  await sweep.getByRole("button").click();
  await shows(sweep, /1\s710 of 1\s710 poses/);
  await shows(page.locator('[data-figure="interval-length"] figcaption'), /to 0\.07\d+ %/);
  await ui.drawn(figure(page, "range"), 100);
  await figure(page, "range").click({ position: { x: 120, y: 100 } });
  await ui.settled(page);
  assert.match(await field(page, "/inputs/heading/value").inputValue(), /^-\d+ deg$/);
  assert.notEqual(await ui.drawn(figure(page, "rig")), rig);
  await shows(sweep, /1\s710 of 1\s710 poses/);
  assert.equal((await ui.downloaded(page, button(page, "Save the test plan (CSV)"))).toString().trim().split("\n").length, 3421);
  await page.getByLabel("Examples").selectOption("sonar-test");
  await shows(panel(page, "answer"), "The sonar passes at all 30 poses");
  await field(page, "/sonar/range_limit").fill("5 mm");
  await shows(panel(page, "answer"), "The sonar fails");
});

scenario("the camera gives the paper's figures, on the sensor and on the object", async (page) => {
  await ui.visit(page, "camera");
  assert.deepEqual(await ui.answers(page), ["Spatial frequency: 22 µm", "Geometric: 10 µm", "Probabilistic: 0.87 µm"]);
  await field(page, "/magnification").fill("0.5");
  await shows(panel(page, "answer"), "44 µm on the object");
  for (const id of ["mtf", "map"]) await ui.drawn(figure(page, id));
});

scenario("a network finds its blunder, shows relative ellipses, and exports its points", async (page) => {
  await ui.visit(page, "network");
  await button(page, "Search for blunders, one at a time").click();
  await shows(panel(page, "answer"), "32 (1 left out)");
  await shows(panel(page, "answer"), "Monte Carlo confirms");
  const absolute = await ui.drawn(figure(page, "map"));
  await panel(page, "map").getByRole("combobox", { name: /^Ellipses/ }).selectOption("Relative");
  assert.notEqual(await ui.drawn(figure(page, "map")), absolute);
  assert.match((await ui.downloaded(page, button(table(page, "points"), "Save CSV"))).toString(), /\r\nA,1000\.0000,1000\.0000,/);
  assert.equal((await ui.downloaded(page, button(page, "Save the points as DXF"))).toString().match(/\nPOINT\r/g).length, 7);
});
