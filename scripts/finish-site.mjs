// Trunk's last step: adds the workers, optimises the programs, and writes index.html,
// sigmafix.html and the service worker.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";

/** @typedef {{name: string, url: string, bytes: Buffer, bindings: string}} Program */

const SITE = String(process.env.TRUNK_STAGING_DIR);
const PROFILE = String(process.env.SIGMAFIX_PROFILE);
/** Where scripts/build has had Cargo link the programs. */
const LINKED = join(String(process.env.CARGO_TARGET_DIR), "wasm32-unknown-unknown", PROFILE);

const OPTIMISER_FLAGS = [
  "-Oz",
  "--skip-pass=inlining-optimizing",
  // Functions sorted by name lie beside their like, which compresses better.
  "--reorder-functions-by-name",
  "--strip-debug",
  "--strip-producers",
  "--enable-simd",
  "--enable-bulk-memory",
  "--enable-nontrapping-float-to-int",
  "--enable-sign-ext",
  "--enable-reference-types",
  "--enable-multivalue",
];

const run = promisify(execFile);
/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");
/** @param {string | Buffer} content */
const hash = (content) => createHash("sha256").update(content).digest("hex").slice(0, 12);
/** @param {string} code */
const script = (code) => `<script>${code.replaceAll("</script", "<\\/script")}</script>`;
/** @param {string} code Generated JavaScript, whose comments and indentation need not be sent. */
const shorten = (code) => code.replace(/^\s*\/\*\*[^]*?\*\/$/gm, "").replace(/^\s+/gm, "");

/**
 * Replaces what wasm-bindgen wrote for `binary` by one file that has its hash in its name.
 * @param {string} name What web/host.js calls the program.
 * @param {string} binary
 * @returns {Promise<Program>}
 */
async function finishProgram(name, binary) {
  const wasmPath = join(SITE, `${binary}_bg.wasm`);
  const bindingsPath = join(SITE, `${binary}.js`);
  if (PROFILE !== "draft") {
    const optimiser = "node_modules/binaryen/bin/wasm-opt";
    await run(process.execPath, [optimiser, ...OPTIMISER_FLAGS, wasmPath, "-o", wasmPath]);
  }

  const bytes = readFileSync(wasmPath);
  const bindings = shorten(read(bindingsPath));
  rmSync(wasmPath);
  rmSync(bindingsPath);

  const url = `${name}-${hash(bytes)}.wasm`;
  writeFileSync(join(SITE, url), bytes);
  return { name, url, bytes, bindings };
}

/** @param {string} source A file in src/bin. */
async function finishWorker(source) {
  const name = basename(source, ".rs");
  const flags = ["--target=no-modules", "--no-typescript", `--out-dir=${SITE}`];
  await run("wasm-bindgen", [...flags, join(LINKED, `${name}.wasm`)]);
  return finishProgram(name, name);
}

const [app, ...workers] = await Promise.all([
  finishProgram("app", "sigmafix-web"),
  ...readdirSync("src/bin").filter((file) => file.endsWith(".rs")).map(finishWorker),
]);
const template = read(join(SITE, "index.html"));

/**
 * The page, with its styles and scripts inside it.
 * @param {string} head
 * @param {(program: Program) => object} locate Says where web/host.js finds a program's bytes.
 */
function page(head, locate) {
  const iconData = encodeURIComponent(read("web/icon.svg"));
  const icon = `<link rel="icon" href="data:image/svg+xml,${iconData}">`;
  const styles = readdirSync("style").sort().map((file) => read(join("style", file)));
  const wholeHead = `${head}${icon}<style>${styles.join("\n")}</style>`;

  /** @type {Record<string, object>} */
  const programs = { app: locate(app) };
  for (const worker of workers) {
    programs[worker.name] = { ...locate(worker), bindings: worker.bindings };
  }
  const scripts = [
    `const sigmafixPrograms = ${JSON.stringify(programs)};`,
    app.bindings,
    read("web/host.js"),
  ];

  return template
    .replace(/<meta name="sigmafix-head" ?\/?>/, () => wholeHead)
    .replace(/<meta name="sigmafix-scripts" ?\/?>/, () => scripts.map(script).join(""));
}

/** The page that fetches its programs, and the service worker that keeps it all offline. */
function writeServedSite() {
  const index = page('<link rel="manifest" href="manifest.webmanifest">', ({ url }) => ({ url }));
  const serviceWorker = read("web/service-worker.js");
  const others = readdirSync(SITE).filter((file) => file !== "index.html");

  const hashes = others.map((file) => hash(readFileSync(join(SITE, file))));
  const version = hash(index + serviceWorker + hashes.join(""));
  const release = JSON.stringify({ version, files: ["./", ...others] });

  const filledIn = serviceWorker.replace('JSON.parse("{}")', release);
  writeFileSync(join(SITE, "index.html"), `${index}<!-- ${version} -->\n`);
  writeFileSync(join(SITE, "service-worker.js"), filledIn);
}

/** The page that holds its programs. It comes last, so that the service worker does not keep it. */
function writeSingleFile() {
  const html = page("", ({ bytes }) => ({
    packed: gzipSync(bytes, { level: 9 }).toString("base64"),
  }));
  writeFileSync(join(SITE, "sigmafix.html"), html);
}

writeServedSite();
writeSingleFile();
