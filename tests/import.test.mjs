import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import * as ui from "./support.mjs";

const { scenario, button, field, panel, shows } = ui;

function workbook(sheets) {
  const relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const cell = (line) => (value, at) =>
    `<c r="${"ABCDEFG"[at]}${line}"${typeof value === "number" ? `><v>${value}</v>` : ` t="inlineStr"><is><t>${value}</t></is>`}</c>`;
  const sheet = (rows) => `<worksheet><sheetData>${rows.map((row, at) => `<row r="${at + 1}">${row.map(cell(at + 1)).join("")}</row>`).join("")}</sheetData></worksheet>`;
  const each = (part) => Object.keys(sheets).map(part).join("");
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${relation}"><sheets>${each((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="${name}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((name) => `<Relationship Id="${name}" Type="${relation}/worksheet" Target="worksheets/${name}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(Object.entries(sheets).map(([name, rows]) => [`xl/worksheets/${name}.xml`, sheet(rows)])),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}

scenario("a paste is previewed, its doubts are settled, and a bad row costs only itself", async (page) => {
  await ui.visit(page, "intersection");
  await ui.paste(field(page, "/stations/0/id"), "Point\tX\tY\nA\t1,250\t100\nC\toops\t3\nB\t160\t700\n");
  const dialog = page.locator("dialog");
  await shows(dialog.getByRole("alert"), "1,250");
  assert.ok(await button(dialog, "Import").isDisabled());
  await dialog.getByLabel("Decimal mark").selectOption(",");
  await shows(dialog, "Line 3");
  await dialog.getByLabel("Axis order").selectOption("north");
  await shows(dialog, "“X” was taken as north");
  await ui.acceptImport(page);
  await ui.settled(page);
  assert.deepEqual(await Promise.all(["0/north", "1/east"].map((cell) => field(page, `/stations/${cell}`).inputValue())), ["1.25", "700"]);
  assert.match((await ui.downloaded(page, button(page, "Template for Stations"))).toString(), /Station,East \(m\),North \(m\)/);
});

scenario("a workbook dropped on the home page becomes an adjusted network", async (page) => {
  await page.goto(ui.site.url);
  await ui.drop(page.locator(".home"), {
    "job.xlsx": workbook({
      Control: [["Control points"], ["Point", "Northing", "Easting", "Role"], ["007", 100, 100, "fixed"], ["11B", 200, 100, "fixed"]],
      Sightings: [["Station", "Target", "Hz (DDD.MMSS)", "HD"], ["007", "11B", 43.48, 100], ["007", "=1+1", 133.48, 50]],
    }),
  });
  await ui.acceptImport(page);
  await shows(page.getByRole("alert"), "standard uncertainty of each direction");
  await ui.fill(page, { "/uncertainties/direction": "10 arcsec", "/uncertainties/distance": "2 mm" });
  assert.deepEqual(await ui.answers(page), ["E = 150.0000 m ± 0.0039 m", "N = 100.0000 m ± 0.0067 m"]);
  await shows(panel(page, "answer"), "Position of =1+1");
});

scenario("a table of 10 000 rows shows a page at a time and follows the keyboard", async (page) => {
  await ui.visit(page, "multilateration?example=uwb-ceiling");
  const anchors = ui.example("multilateration/uwb-ceiling").stations.slice(0, 5);
  const lines = (target) => anchors.map(({ id, position: [x, y, z] }) => `${id},T${target},${Math.hypot(x - target / 250, y - 3, z - 1).toFixed(3)}`);
  await ui.drop(page.locator('.table-editor[data-table="distances"]'), { "ranges.csv": Array.from({ length: 2000 }, (_, at) => lines(at)).flat().join("\n") });
  await ui.acceptImport(page);
  await shows(page.locator(".inputs .pager"), /of 10\s000/);
  await field(page, "/distances/9/value").press("ArrowDown");
  await page.waitForFunction(() => document.activeElement.dataset.path === "/distances/10/value");
  assert.equal(await page.locator('[data-table="distances"] tbody tr').count(), 10);
});

scenario(
  "a real GSI file goes from a drop to an adjusted free network",
  async (page) => {
    await ui.visit(page, "network");
    await ui.drop(page.locator("h1"), { "network.GSI": readFileSync(`${process.env.SIGMAFIX_DATA}/field-geoeasy/leica/network.GSI`) });
    await shows(page.locator("dialog"), "22 set-ups, 1400 sightings");
    await ui.acceptImport(page);
    await shows(panel(page, "answer"), /Points adjusted22Observations300Redundancy216Datumfree, defect 4/);
    await ui.drawn(ui.figure(page, "map"));
  },
  { skip: !process.env.SIGMAFIX_DATA && "needs outside data" },
);

scenario("plain cells fill from where they are pasted, and a row pasted below others is added", async (page) => {
  await ui.visit(page, "intersection");
  await ui.paste(field(page, "/stations/0/east"), "120\t130\n710\t165\n");
  assert.equal(await field(page, "/stations/1/north").inputValue(), "165");
  await button(page.locator('.table-editor[data-table="stations"]'), "Add row").click();
  await ui.paste(field(page, "/stations/2/id"), "C\t50\t-80");
  await ui.acceptImport(page);
  assert.equal(await field(page, "/stations/2/north").inputValue(), "-80");
  assert.equal(await field(page, "/stations/0/east").inputValue(), "120");
});
