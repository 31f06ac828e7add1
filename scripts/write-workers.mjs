// Writes the source of each tool's worker into src/bin, from the engine's list of tools.
// Cargo links a program for each file there, and cannot be given the list in any other way.
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const REGISTRY = "crates/engine/src/tools/registry.rs";
const FOLDER = "src/bin";
/** Starts each file written here, so that no other is ever removed. */
const HEADER = "// Written by scripts/write-workers.mjs.\n";

/** The rows of `with_tools!`, each of which is `Variant id "Name",`. */
function registeredTools() {
  const list = readFileSync(REGISTRY, "utf8").match(/\$consumer! \{([^}]*)\}/)?.[1] ?? "";
  const rows = [...list.matchAll(/^\s*(\w+)\s+(\w+)\s+"/gm)];
  if (rows.length === 0) throw new Error(`${REGISTRY} has no list of tools in with_tools!`);
  return rows.map(([, variant, id]) => ({ variant, path: join(FOLDER, `${id}.rs`) }));
}

/** @param {string} path */
const contentOf = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");

const tools = registeredTools();

for (const { variant, path } of tools) {
  const source = `${HEADER}sigmafix_web::tool_worker!(${variant});\n`;
  // Cargo would link a program again if its file were only touched.
  if (contentOf(path) !== source) writeFileSync(path, source);
}

for (const file of readdirSync(FOLDER)) {
  const path = join(FOLDER, file);
  const isRegistered = tools.some((tool) => tool.path === path);
  if (!isRegistered && contentOf(path).startsWith(HEADER)) rmSync(path);
}
