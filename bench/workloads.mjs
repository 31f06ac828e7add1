// The studies that are timed. All data are simulated.
import { readFileSync } from "node:fs";

/** @param {string} name */
export const example = (name) => JSON.parse(readFileSync(`studies/${name}.json`, "utf8"));

/** Each input's value and half-width, in metres and radians. @type {Record<string, number[]>} */
export const INPUTS = {
  e1: [10, 0.05], n1: [20, 0.03], e2: [900, 0.05], n2: [150, 0.03],
  a1: [0.87, 1.45e-4], a2: [5.75, 1.45e-4], o1: [0, 2.9e-4], o2: [0, 2.9e-4],
};
const ALONG = "((e2 - e1)*cos(a2 + o2) - (n2 - n1)*sin(a2 + o2))/sin(a1 + o1 - a2 - o2)";
export const FORMULAS = { x: `e1 + ${ALONG}*sin(a1 + o1)`, y: `n1 + ${ALONG}*cos(a1 + o1)` };

/** @param {string} name */
const uniform = (name, unit = "") => ({ distribution: "uniform", half_width: `${INPUTS[name][1]} ${unit}` });

/** @param {number} trials */
export const intersection = (trials) => ({
  format: 1,
  tool: "intersection",
  angle_unit: "rad",
  stations: [1, 2].map((at) => ({ id: `S${at}`, east: INPUTS[`e${at}`][0], north: INPUTS[`n${at}`][0] })),
  bearings: [1, 2].map((at) => ({ from: `S${at}`, to: "P", azimuth: INPUTS[`a${at}`][0] })),
  errors: { east: uniform("e1"), north: uniform("n1"), instrument: uniform("a1", "rad"), orientation: uniform("o1", "rad") },
  monte_carlo: { trials, seed: 1 },
});

/** @param {number} trials */
export const formula = (trials) => ({
  format: 1,
  tool: "formula",
  outputs: Object.entries(FORMULAS).map(([name, formula]) => ({ name, formula })),
  inputs: Object.entries(INPUTS).map(([name, [value]]) => ({ name, value, errors: [uniform(name)] })),
  monte_carlo: { trials, seed: 1 },
});

let state = 1;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
const gaussian = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

/** A self-calibration of 8 stations from rough positions. @param {number} targets */
export function multilateration(targets) {
  const stations = Array.from({ length: 8 }, (_, at) => [1, 2, 4].map((bit) => (at & bit ? 4 : -4) + random()));
  const distances = Array.from({ length: targets }, (_, target) => {
    const place = [0, 1, 2].map(() => 5 * random() - 2.5);
    const length = (/** @type {number[]} */ station) => Math.hypot(...station.map((own, axis) => own - place[axis])) + 5e-6 * gaussian();
    return stations.map((station, at) => ({ from: `S${at}`, to: `T${target}`, value: Number(length(station).toFixed(7)) }));
  });
  const rough = stations.map((position, at) => ({ id: `S${at}`, position: position.map((own) => Number(own.toFixed(1))) }));
  return { format: 1, tool: "multilateration", stations_are: "unknown", distance_u: "5 um", stations: rough, distances: distances.flat() };
}

/** A grid of 2 000 points with 20 000 directions and distances, two of them fixed and no others given. */
export function network() {
  const [columns, rows] = [50, 40];
  const places = Array.from({ length: columns * rows }, (_, at) => [100 * (at % columns) + 40 * random(), 100 * Math.floor(at / columns) + 40 * random()]);
  const directions = [];
  const distances = [];
  for (const [from, [east, north]] of places.entries()) {
    const zero = 6 * random();
    for (const [right, up] of [[1, 0], [0, 1], [1, 1], [-1, 1], [-1, 0], [0, -1], [-1, -1], [1, -1]]) {
      const to = from + right + up * columns;
      if (!places[to] || Math.abs((to % columns) - (from % columns)) > 1) continue;
      const [across, along, ends] = [places[to][0] - east, places[to][1] - north, { from: `P${from}`, to: `P${to}` }];
      directions.push({ kind: "direction", ...ends, value: Number((Math.atan2(across, along) - zero + 1e-5 * gaussian()).toFixed(7)) });
      distances.push({ kind: "distance", ...ends, value: Number((Math.hypot(across, along) + 2e-3 * gaussian()).toFixed(4)) });
    }
  }
  const observations = [...directions, ...distances.filter((_, at) => at % 3 === 0)].slice(0, 20_000);
  const points = [0, places.length - 1].map((at) => ({ id: `P${at}`, east: places[at][0], north: places[at][1], role: "fixed" }));
  return { format: 1, tool: "network", angle_unit: "rad", uncertainties: { direction: "10 urad", distance: "2 mm" }, points, observations };
}
