import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { serve } from "../scripts/static-server.mjs";
import * as ui from "./support.mjs";

const { scenario, button, field, shows } = ui;
const scratch = () => mkdtempSync(join(tmpdir(), "sigmafix-site-"));
const controlled = (page) => page.waitForFunction(() => navigator.serviceWorker.controller !== null);

async function usesEveryProgram(page, url) {
  for (const tool of ui.TOOLS) {
    await page.goto(`${url}#/${tool}`);
    assert.ok((await ui.answers(page)).length > 0, tool);
  }
  await shows(page.locator(".run"), /5\s000 trials/);
  await ui.paste(field(page, "/points/0/id"), "Point\tE\tN\nZ\t1\t2\n");
  await shows(page.locator("dialog"), "Points: 1 read");
}

scenario(
  "the pack, unpacked elsewhere on a sub-path, can be installed and then works with no server",
  async (page, context) => {
    const folder = scratch();
    execFileSync("tar", ["-xzf", "release/sigmafix-site.tar.gz", "-C", folder]);
    const server = await serve(join(folder, "sigmafix"), { base: "/courses/geodesy/" });
    await page.goto(server.url).then(() => controlled(page)).then(async () => {
      const { installabilityErrors } = await (await context.newCDPSession(page)).send("Page.getInstallabilityErrors");
      // A test's profile is always incognito.
      assert.deepEqual(installabilityErrors.filter((error) => error.errorId !== "in-incognito"), []);
    }).finally(server.close);
    await usesEveryProgram(await context.newPage(), server.url);
  },
  { serviceWorkers: "allow" },
);

scenario(
  "an update waits until it is taken, is not taken half uploaded, and keeps the work",
  async (page) => {
    const folder = scratch();
    cpSync("dist", folder, { recursive: true });
    const server = await serve(folder);
    const [, version] = readFileSync("dist/service-worker.js", "utf8").match(/"version":"(\w+)"/);
    const publish = (file) => writeFileSync(join(folder, file), readFileSync(join("dist", file), "utf8").replace(version, "next-version").replace("<body>", '<body class="next">'));
    const look = () => page.evaluate(async () => {
      const registration = await (await navigator.serviceWorker.ready).update();
      while (registration.installing) await new Promise((resolve) => setTimeout(resolve, 50));
      return registration.waiting !== null;
    });
    try {
      await page.goto(`${server.url}#/camera`);
      await field(page, "/title").fill("Before the update");
      await controlled(page);
      publish("service-worker.js");
      assert.equal(await look(), false);
      publish("index.html");
      assert.equal(await look(), true);
      await page.reload();
      await ui.settled(page);
      assert.equal(await page.locator("body.next").count(), 0);
      await button(page, "Update Sigmafix").click();
      await page.locator("body.next").waitFor();
      assert.equal(await field(page, "/title").inputValue(), "Before the update");
    } finally {
      server.close();
    }
  },
  { serviceWorkers: "allow" },
);

scenario(
  "sigmafix.html runs alone from a file, workers included",
  async (page) => {
    const file = join(scratch(), "sigmafix.html");
    copyFileSync("dist/sigmafix.html", file);
    await usesEveryProgram(page, pathToFileURL(file).href);
  },
  { offline: true },
);
