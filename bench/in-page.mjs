// Functions that run inside the page, so each stands alone.

/**
 * Opens a study on one of the shipped workers, does a job there to its end, and fetches the result.
 * Requests are written by hand in the postcard encoding of `Request` in crates/engine/src/session/protocol.rs.
 * @param {{study: {tool: string}, job: number, repeats: number}} task The job is 0 for Monte Carlo and 1 for a sweep.
 * @returns {Promise<{seconds: number, result: any}>} The best time from opening the study to the last merged trial.
 */
export async function onOneWorker({ study, job, repeats }) {
  const [OPEN, RESULT, PENDING, WORK, ABSORB] = [0, 4, 8, 9, 10];
  const worker = /** @type {any} */ (window).sigmafixHost.spawn(study.tool);
  /** @param {number} number @returns {number[]} */
  const varint = (number) => (number < 128 ? [number] : [(number & 127) | 128, ...varint(number >> 7)]);
  /** @param {number[]} body */
  const send = (body, attachment = new Uint8Array()) => worker.send({ body: new Uint8Array(body), attachment });
  /** @param {Uint8Array} reply The length that follows its two tags, and what follows that. */
  const open = (reply) => {
    const end = 2 + reply.subarray(2).findIndex((byte) => byte < 128);
    if (reply[0] !== 0) throw new Error(new TextDecoder().decode(reply));
    return { length: reply.subarray(2, end + 1).reduceRight((sum, byte) => sum * 128 + (byte & 127), 0), rest: reply.subarray(end + 1) };
  };
  const text = new TextEncoder().encode(JSON.stringify(study));
  let seconds = Infinity;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const start = performance.now();
    await send([OPEN, ...varint(text.length), ...text]);
    const parts = Array.from({ length: open((await send([PENDING, job])).body).length }, (_, part) => varint(part));
    await Promise.all(parts.map(async (part) => send([ABSORB, job, ...part], (await send([WORK, job, ...part])).attachment)));
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  const result = JSON.parse(new TextDecoder().decode(open((await send([RESULT])).body).rest));
  worker.kill();
  return { seconds, result };
}

/**
 * Drags the station nearest the left of the uncertainty map in a circle, once for each screen frame.
 * @returns {Promise<number>} How many new maps were drawn in a second.
 */
export async function dragStation() {
  const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector('[data-figure="uncertainty-map"] canvas'));
  const frame = () => new Promise(requestAnimationFrame);
  /** @param {string} type @param {number} clientX @param {number} clientY */
  const point = (type, clientX, clientY) => canvas.dispatchEvent(new PointerEvent(type, { clientX, clientY, bubbles: true }));
  canvas.scrollIntoView({ block: "center" });
  await new Promise((resolve) => setTimeout(resolve, 500));
  const box = canvas.getBoundingClientRect();
  let [x, y] = [box.left, box.top];
  while (canvas.dataset.cursor !== "drag") {
    [x, y] = y < box.bottom ? [x, y + 10] : [x + 10, box.top];
    point("pointermove", x, y);
    for (let turn = 0; turn < 5; turn++) await Promise.resolve();
  }
  const maps = new Set();
  const put = CanvasRenderingContext2D.prototype.putImageData;
  CanvasRenderingContext2D.prototype.putImageData = function (/** @type {ImageData} */ image) {
    let digest = 0;
    for (let at = 1; at < image.data.length; at += 28) digest = (Math.imul(digest, 31) + image.data[at]) | 0;
    if (image.width > 1) maps.add(digest);
    Reflect.apply(put, this, [image, 0, 0]);
  };
  // The search for the station was a long task of this script's own.
  await new Promise((resolve) => setTimeout(resolve, 500));
  /** @type {any} */ (window).longTasks?.splice(0);
  point("pointerdown", x, y);
  const start = performance.now();
  for (let elapsed = 0; elapsed < 5000; elapsed = performance.now() - start) {
    point("pointermove", x + (40 + elapsed / 100) * Math.sin(elapsed / 300), y + 60 * Math.cos(elapsed / 300) - 60);
    await frame();
  }
  point("pointerup", x, y);
  return maps.size / 5;
}
