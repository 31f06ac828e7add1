// Trunk's last step: optimises the programs, and writes index.html, sigmafix.html and the service worker.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";

const site = String(process.env.TRUNK_STAGING_DIR);
const workers = readdirSync("src/bin").map((file) => file.replace(".rs", ""));
const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");
/** @param {string | Buffer} content */
const hash = (content) => createHash("sha256").update(content).digest("hex").slice(0, 12);
/** @param {string} code */
const script = (code) => `<script>${code.replaceAll("</script", "<\\/script")}</script>`;

/** @param {string} code Generated JavaScript, whose comments and indentation need not be downloaded. */
const shorten = (code) => code.replace(/^\s*\/\*\*[^]*?\*\/$/gm, "").replace(/^\s+/gm, "");

/** @param {string} name */
async function finishProgram(name) {
  const binary = name === "app" ? "sigmafix-web" : name;
  const [wasm, js] = [join(site, `${binary}_bg.wasm`), join(site, `${binary}.js`)];
  if (process.env.SIGMAFIX_PROFILE !== "draft") {
    // Functions sorted by name lie beside their like, which compresses better.
    const passes = ["-Oz", "--skip-pass=inlining-optimizing", "--reorder-functions-by-name", "--strip-debug", "--strip-producers"];
    const flags = [...passes, ...FEATURES.map((feature) => `--enable-${feature}`)];
    await promisify(execFile)(process.execPath, ["node_modules/binaryen/bin/wasm-opt", ...flags, wasm, "-o", wasm]);
  }
  const [bytes, bindings] = [readFileSync(wasm), shorten(read(js))];
  const url = `${name}-${hash(bytes)}.wasm`;
  writeFileSync(join(site, url), bytes);
  for (const path of [wasm, js]) rmSync(path);
  return { name, url, bytes, bindings };
}

const programs = await Promise.all(["app", ...workers].map(finishProgram));
const template = read(join(site, "index.html"));
const style = readdirSync("style").sort().map((file) => read(join("style", file))).join("\n");
const icon = `<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(read("web/icon.svg"))}">`;

/**
 * @param {string} head
 * @param {(program: typeof programs[0]) => object} locate
 */
function page(head, locate) {
  const table = programs.map((program) => [program.name, { ...locate(program), bindings: program.name === "app" ? undefined : program.bindings }]);
  const scripts = [`const sigmafixPrograms = ${JSON.stringify(Object.fromEntries(table))};`, programs[0].bindings, read("web/host.js")];
  return template
    .replace(/<meta name="sigmafix-head" ?\/?>/, () => `${head}${icon}<style>${style}</style>`)
    .replace(/<meta name="sigmafix-scripts" ?\/?>/, () => scripts.map(script).join(""));
}

const index = page('<link rel="manifest" href="manifest.webmanifest">', ({ url }) => ({ url }));
const others = readdirSync(site).filter((file) => file !== "index.html");
const version = hash(index + read("web/service-worker.js") + others.map((file) => hash(readFileSync(join(site, file)))).join(""));
const release = JSON.stringify({ version, files: ["./", ...others] });
writeFileSync(join(site, "index.html"), `${index}<!-- ${version} -->\n`);
writeFileSync(join(site, "service-worker.js"), read("web/service-worker.js").replace('JSON.parse("{}")', release));
writeFileSync(join(site, "sigmafix.html"), page("", ({ bytes }) => ({ packed: gzipSync(bytes, { level: 9 }).toString("base64") })));
