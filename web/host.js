// Loads the page's WebAssembly, starts its workers, and keeps it offline.
// It is inlined into the page.
(() => {
  const selfContained = sigmafixPrograms.app.packed !== undefined;
  // A sandboxed frame or a file may not fetch anything, so it gets the page that holds everything.
  if (!selfContained && (self.origin === "null" || location.protocol === "file:")) {
    location.replace(`sigmafix.html${location.search}${location.hash}`);
    return;
  }

  /** @type {Map<string, Promise<WebAssembly.Module>>} */
  const modules = new Map();

  /** @param {string} packed */
  function unpack(packed) {
    const text = atob(packed);
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Response(unpacked).arrayBuffer();
  }

  /** @param {Program} program */
  async function load({ url, packed }) {
    if (packed !== undefined) return WebAssembly.compile(await unpack(packed));

    const response = await fetch(String(url));
    if (!response.ok) throw new Error(`${url} answered ${response.status}`);

    // Streaming needs a content type that not every host sends.
    const streams = response.headers.get("content-type") === "application/wasm";
    return streams
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());
  }

  /** @param {string} name */
  function compile(name) {
    const module = modules.get(name) ?? load(sigmafixPrograms[name]);
    modules.set(name, module);
    module.catch(() => modules.delete(name));
    return module;
  }

  /** Runs inside a worker. The first message brings the program; each later one gets one reply. */
  function serveInWorker() {
    onmessage = ({ data: { module, lock } }) => {
      wasm_bindgen.initSync({ module });
      onmessage = ({ data }) => postMessage(wasm_bindgen.serve(data));
      const holdForLife = () => new Promise(() => postMessage("locked"));
      navigator.locks?.request(lock, holdForLife).catch(() => {});
    };
  }

  /** @param {string} name */
  function spawn(name) {
    const source = `${sigmafixPrograms[name].bindings}\n(${serveInWorker})()`;
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(url, { name });
    const lock = `sigmafix-worker-${Math.random()}`;
    /** @type {{resolve: (reply: unknown) => void, reject: () => void}[]} */
    const waiting = [];
    let alive = true;

    const kill = () => {
      alive = false;
      worker.terminate();
      URL.revokeObjectURL(url);
      for (const call of waiting.splice(0)) call.reject();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      kill();
    };
    worker.onmessage = ({ data }) => {
      // A worker that the browser ends sends no event, but it does let go of its lock.
      if (data === "locked") navigator.locks.request(lock, kill);
      else waiting.shift()?.resolve(data);
    };

    const ready = compile(name)
      .then((module) => worker.postMessage({ module, lock }))
      .catch(kill);
    return {
      kill,
      idle: () => alive && waiting.length === 0,
      /** @param {unknown} message */
      send(message) {
        const reply = new Promise((resolve, reject) => {
          if (!alive) return reject();
          waiting.push({ resolve, reject });
          ready.then(() => worker.postMessage(message));
        });
        // Not every caller waits for its reply.
        reply.catch(() => {});
        return reply;
      },
    };
  }

  /** @param {string} text */
  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      // Frames and plain http have no clipboard interface.
      const area = Object.assign(document.createElement("textarea"), { value: text });
      (document.querySelector("dialog[open]") ?? document.body).append(area);
      area.select();
      const copied = document.execCommand("copy");
      area.remove();
      return copied;
    }
  }

  /** @type {ServiceWorkerRegistration | undefined} */
  let registration;

  async function keepOffline() {
    const versions = await navigator.serviceWorker.register("service-worker.js");
    registration = versions;

    const announce = () => {
      if (versions.waiting && versions.active) dispatchEvent(new Event("sigmafix-update"));
    };
    const follow = () => versions.installing?.addEventListener("statechange", announce);
    versions.addEventListener("updatefound", follow);
    follow();
    announce();
  }

  function applyUpdate() {
    if (!registration?.waiting) return location.reload();
    navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
    registration.waiting.postMessage("take over");
  }

  async function start() {
    const loading = /** @type {HTMLElement} */ (document.getElementById("loading"));
    try {
      // The first tool's worker is fetched alongside the page, not after it.
      const tool = location.hash.match(/^#\/(\w+)/)?.[1] ?? "";
      if (Object.hasOwn(sigmafixPrograms, tool)) compile(tool);
      const app = await compile("app");
      await wasm_bindgen({ module_or_path: app });
      loading.remove();
    } catch (error) {
      const advice = "Reload the page; it needs a browser from 2023 or later.";
      loading.textContent = `Sigmafix could not start. ${advice} (${error})`;
      return;
    }

    // Later, so that filling the cache does not delay the first result.
    // Without it the page still works online.
    if (!selfContained && window === parent) setTimeout(() => keepOffline().catch(() => {}), 1000);
  }

  window.sigmafixHost = { spawn, copy, applyUpdate };
  start();
})();
