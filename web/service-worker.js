// Keeps one whole version of the site for use offline.
// A new version waits until the user takes it.
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

/** @type {{version: string, files: string[]}} Filled in by scripts/finish-site.mjs. */
const release = JSON.parse("{}");
const prefix = `sigmafix ${worker.registration.scope} `;
const cacheName = prefix + release.version;

async function install() {
  const fetches = release.files.map((file) => fetch(file, { cache: "no-cache" }));
  const responses = await Promise.all(fetches);

  // A host caught halfway through an upload must not be cached.
  const page = await responses[release.files.indexOf("./")].clone().text();
  const isWhole = responses.every((response) => response.ok) && page.includes(release.version);
  if (!isWhole) throw new Error("incomplete site");

  const cache = await caches.open(cacheName);
  // Copies, because a response that was redirected may not answer a navigation.
  const copies = responses.map((response) => new Response(response.body, response));
  await Promise.all(copies.map((copy, index) => cache.put(release.files[index], copy)));
}

async function activate() {
  // The version before stays, for tabs that still run it and have yet to load a worker.
  const names = await caches.keys();
  const older = names.filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const url = request.url.replace(/[?#].*/, "").replace(/\/index\.html$/, "/");
  // Programs have their hash in their name, so any version's cache may serve them.
  return (await caches.match(url, url.endsWith(".wasm") ? {} : { cacheName })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", () => worker.skipWaiting());
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(worker.registration.scope)) {
    event.respondWith(answer(event.request));
  }
});
