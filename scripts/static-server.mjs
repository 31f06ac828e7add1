// A plain static host, on this machine only.
// It sends no special headers, as the simplest real hosts do not.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".webmanifest": "application/manifest+json",
};

/**
 * @param {string} folder
 * @param {{port?: number, base?: string}} options `base` is the sub-path, with a slash at each end.
 * @returns {Promise<{url: string, close: () => void}>}
 */
export function serve(folder, { port = 0, base = "/" } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const { pathname } = new URL(String(request.url), "http://localhost");
      const path = decodeURIComponent(pathname).replace(/\/$/, "/index.html");
      if (!path.startsWith(base)) throw new Error("outside the site");

      const body = await readFile(join(folder, normalize(`/${path.slice(base.length)}`)));
      const type = TYPES[extname(path)] ?? "application/octet-stream";
      response.writeHead(200, { "content-type": type }).end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });

  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({
        url: `http://127.0.0.1:${address.port}${base}`,
        close: () => server.close().closeAllConnections(),
      });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const port = Number(process.env.PORT ?? 8080);
  await serve("dist", { port }).then(
    ({ url }) => console.log(`Sigmafix is at ${url} (Ctrl+C stops it)`),
    (error) => {
      console.error(
        `Cannot serve on port ${port} (${error.code}). Choose another: PORT=8081 scripts/serve`,
      );
      process.exitCode = 1;
    },
  );
}
