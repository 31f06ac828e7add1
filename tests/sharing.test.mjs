import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../scripts/static-server.mjs";
import * as ui from "./support.mjs";

const { scenario, button, field, panel, shows } = ui;

/** Opens `html` from another origin than the site's. */
async function host(page, html) {
  const folder = mkdtempSync(join(tmpdir(), "sigmafix-host-"));
  writeFileSync(join(folder, "index.html"), `<!doctype html><script>messages = []; onmessage = (event) => messages.push(event.data)</script>${html}`);
  const server = await serve(folder);
  await page.goto(server.url).finally(server.close);
}

scenario("a link reproduces the numbers and leaves the visitor's own work alone", async (page) => {
  await ui.visit(page, "formula");
  await field(page, "/inputs/2/value").fill("77 m");
  await ui.settled(page);
  const result = await ui.wholeResult(page);
  await button(page, "Copy link").click();
  await shows(page.getByRole("status"), "Link copied");
  const link = await ui.clipboard(page);
  await field(page, "/inputs/2/value").fill("55 m");
  await page.goto(link);
  await ui.settled(page);
  assert.deepEqual(await ui.wholeResult(page), result);
  await field(page, "/title").fill("From the link");
  await page.getByRole("link", { name: "My studies" }).click();
  await page.getByRole("link", { name: /A point by angle/ }).click();
  assert.equal(await field(page, "/inputs/2/value").inputValue(), "55 m");
  await page.goto(link.slice(0, -20));
  await shows(page.getByRole("alert"), "cut short");
});

scenario("a study too large for a link says so, and a link starts no long run", async (page) => {
  await ui.visit(page, ui.routeOf({ ...ui.example("formula/polar"), monte_carlo: { trials: 1e9 } }));
  await shows(page.locator(".run"), /^Monte Carlo10\s000 trials/);
  await ui.unfold(page, "Notes");
  await field(page, "/notes").fill(Array.from({ length: 1500 }, (_, at) => createHash("sha256").update(String(at)).digest("hex")).join(""));
  await button(page, "Copy link").click();
  await shows(page.getByRole("status"), "too large for a link");
});

scenario("the snippet embeds chosen panels with locked inputs, several times, also sandboxed", async (page) => {
  await ui.visit(page, "intersection");
  const expected = await ui.answers(page);
  await button(page, "Embed").click();
  await page.locator("dialog").getByLabel("Stations", { exact: true }).check();
  await button(page, "Copy the code").click();
  await page.waitForFunction(async () => (await navigator.clipboard.readText()).includes("lock=stations"));
  const snippet = (await ui.clipboard(page)).replace(' loading="lazy"', "");
  await host(page, snippet + snippet.replace("<iframe", '<iframe sandbox="allow-scripts"'));
  for (const at of [0, 1]) {
    const frame = page.frameLocator("iframe").nth(at);
    assert.deepEqual(await ui.answers(frame), expected);
    await shows(frame.locator(".run"), /1\s000\s000 trials/);
    assert.deepEqual(await frame.locator("[data-panel]").evaluateAll((panels) => panels.map((own) => own.dataset.panel)), ["answer", "map"]);
    assert.ok(await field(frame, "/stations/0/east").isDisabled());
    await field(frame, "/bearings/0/azimuth").fill("45");
    assert.notDeepEqual(await ui.answers(frame), expected);
    const height = await frame.locator("body").evaluate((body) => body.scrollHeight);
    await page.waitForFunction(([at, height]) => Math.abs(document.querySelectorAll("iframe")[at].clientHeight - height) < 3, [at, height]);
  }
  const first = page.frameLocator("iframe").first();
  await page.locator("iframe").first().scrollIntoViewIfNeeded();
  const [[x, y], offset] = [await ui.findMarker(ui.figure(first, "map"), "A"), await page.locator("iframe").first().boundingBox()];
  await ui.drag(page, [x + offset.x, y + offset.y], [30, -30]);
  await shows(first.getByRole("status"), "locked");
  assert.equal(await field(first, "/stations/0/east").inputValue(), "100");
});

scenario("a host page sets a study and gets its result, or its error", async (page) => {
  await host(page, `<iframe sandbox="allow-scripts" src="${ui.site.url}#/formula?embed=1&panels=answer"></iframe>`);
  const received = async (type, id) => (await page.waitForFunction(([type, id]) => window.messages.find((own) => own.type === type && own.id === id), [type, id])).jsonValue();
  const send = (message) => page.evaluate((message) => frames[0].postMessage(message, "*"), message);
  await received("sigmafix:ready");
  await send({ type: "sigmafix:set", id: 1, study: ui.example("formula/impedance") });
  const { result } = await received("sigmafix:result", 1);
  assert.ok(Math.abs(result.outputs.R.value - 127.732) < 0.001 && result.outputs.R.monte_carlo.trials === 1e6);
  await send({ type: "sigmafix:set", id: 2, study: { ...ui.example("camera/markin"), pixel: "-1 um" } });
  assert.equal((await received("sigmafix:error", 2)).path, "/pixel");
  await send({ type: "sigmafix:set", id: 3, study: ui.example("camera/markin") });
  await received("sigmafix:result", 3);
  await send({ type: "sigmafix:get", id: 4 });
  assert.equal((await received("sigmafix:result", 4)).study.pixel, "10 um");
});

scenario("the sample course page shows its three exercises", async (page) => {
  await page.goto(`${ui.site.url}course.html`);
  const firstAnswers = [];
  for (const at of [0, 1, 2]) firstAnswers.push((await ui.answers(page.frameLocator("iframe").nth(at)))[0][0]);
  assert.deepEqual(firstAnswers, ["E", "y", "x"]);
});

scenario("every tool prints a report with inputs, method, plots, seed and version", async (page) => {
  for (const tool of ui.TOOLS) {
    await ui.visit(page, tool);
    await button(page, "Report").click();
    const seeded = ["camera", "sample"].includes(tool) ? [] : ["seed 1"];
    for (const words of ["Inputs", "Method", /Sigmafix \d+\.\d+/, ...seeded]) await shows(page.locator(".paper"), words);
    assert.ok((await page.locator(".paper figure svg").count()) > 0, tool);
    await page.emulateMedia({ media: "print" });
    assert.deepEqual([await page.locator(".masthead").isVisible(), await page.locator(".inputs").isVisible()], [false, false]);
    await page.emulateMedia({ media: "screen" });
  }
});

scenario("plots save as SVG and PNG, and budgets copy in three forms, with names kept as text", async (page) => {
  await ui.visit(page, ui.routeOf(JSON.parse(JSON.stringify(ui.example("intersection/two-stations")).replaceAll('"A"', '"<img src=x>"'))));
  await shows(panel(page, "budget"), "<img src=x> east");
  assert.match((await ui.downloaded(page, button(page, "Save as SVG: Rays and fix"))).toString(), /^<svg[^]*&lt;img src=x&gt;/);
  assert.equal((await ui.downloaded(page, button(page, "Save as PNG: Rays and fix"))).toString("latin1", 1, 4), "PNG");
  for (const [form, start] of [["CSV", "Input,Value"], ["Markdown", "| Input | Value"], ["LaTeX", "\\begin{tabular}"]]) {
    await button(ui.table(page, "budget-east"), `Copy ${form}`).click();
    await page.waitForFunction(async (start) => (await navigator.clipboard.readText()).startsWith(start), start);
  }
  await button(page, "Report").click();
  await shows(page.locator(".paper svg"), "<img src=x>");
  assert.equal(await page.locator("img").count(), 0);
});

/** The answers are a promise; their order is not. */
async function hasAnswers(page, answers) {
  assert.deepEqual([...(await ui.answers(page))].sort(), [...answers].sort());
}

// Released versions wrote these. Add to them; never change them.
scenario("the saved study, stored entry and link of each tool still open with the same answer", async (page) => {
  const fixtures = JSON.parse(readFileSync("tests/fixtures/links.json", "utf8"));
  assert.deepEqual(Object.keys(fixtures), ui.TOOLS);
  for (const [tool, { link, answers }] of Object.entries(fixtures)) {
    const file = `tests/fixtures/${tool}.json`;
    await ui.visit(page, link.slice(2));
    await hasAnswers(page, answers);
    await page.evaluate((study) => localStorage.setItem("sigmafix.study.old", `{"updated":1797700000000,"study":${study}}`), readFileSync(file, "utf8"));
    await ui.visit(page, `${tool}?saved=old`);
    await hasAnswers(page, answers);
    await page.goto(`${ui.site.url}#/`);
    await ui.drop(page.locator(".home"), { "study.json": readFileSync(file) });
    await hasAnswers(page, answers);
  }
});
