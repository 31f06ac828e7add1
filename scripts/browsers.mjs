// Finds the browsers that tests and benchmarks drive.
// As a command, it exits with 0 if the named one is there.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @type {Record<string, string[]>} */
const NAMES = {
  chromium: [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  ],
  firefox: ["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"],
};

/** @param {string} browser The variable CHROMIUM or FIREFOX overrides the search. */
export function findBrowser(browser) {
  const folders = ["", ...String(process.env.PATH).split(delimiter)];
  const candidates = NAMES[browser].flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env[browser.toUpperCase()] ?? candidates.find(existsSync);
}

export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath: findBrowser("chromium"),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  process.exitCode = findBrowser(process.argv[2]) ? 0 : 1;
}
