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
  await page.getByLabel("Examples").selectOption("thermometer");
  await shows(panel(page, "answer"), "−0.1494 K ± 0.0094 K");
});
