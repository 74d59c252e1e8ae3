// A drawing of each rig, which shows what its numbers measure. Places are in a box of 320 by 132.

import { polyline, svg } from "./dom.js";

/** @typedef {[x: number, y: number, anchor: string]} TextPlace */

/**
 * @typedef {object} Sketch
 * @property {number[][]} curve The four points of the cable's Bézier curve.
 * @property {string} mount What holds it, as a path.
 * @property {string} box The part that a small picture shows.
 * @property {number} [side] On which the length is drawn: 1 or −1.
 * @property {TextPlace} [length]
 * @property {TextPlace} [mass] If it may have a load.
 * @property {TextPlace} [offset] If that load may lie beyond the tip.
 * @property {string} [guides] Further thin lines.
 * @property {[...TextPlace, string][]} [notes] What they show.
 */

/** @typedef {{length: string, mass: string, offset: string, hasLoad: boolean, shares: number[]}} Numbers */

// How far the line of a length runs from the cable, and the load's centre from the tip; the sizes of load and marker.
const [gap, loadOffset, loadRadius, markerRadius] = [14, 20, 9, 3.2];
// Pieces of a curve: enough to look smooth.
const pieces = 24;

/** @type {(x: number, y: number) => string} */
const ceiling = (x, y) => `M${x - 18} ${y}h36m-30 0l5-6m4 6l5-6m4 6l5-6m4 6l5-6`;
/** @type {(x: number, y: number, side: number) => string} */
const wall = (x, y, side) => `M${x} ${y - 16}v32m0-28${`l${-6 * side} 5m${6 * side} 3`.repeat(3)}l${-6 * side} 5`;
/** @type {(x: number, y: number, radius: number) => string} */
const ring = (x, y, radius) => `M${x - radius} ${y}a${radius} ${radius} 0 1 0 0-.01`;
/** @type {(path: string) => number[][]} */
const curveOf = (path) => path.split(" ").map((point) => point.split(",").map(Number));

/** @type {Sketch} */
const hanging = {
  curve: curveOf("150,10 150,40 153,66 162,92"),
  mount: ceiling(150, 10),
  box: "75 0 160 126",
  side: 1,
  length: [128, 56, "end"],
  mass: [152, 122, "end"],
  offset: [188, 101, "start"],
  notes: [[174, 16, "start", "root"]],
};

/** @type {Record<string, Sketch>} */
const sketches = {
  hanging,
  sideways: {
    curve: curveOf("30,34 100,34 160,42 220,68"),
    mount: wall(30, 34, 1),
    box: "10 -20 250 150",
    side: -1,
    length: [120, 13, "middle"],
    mass: [318, 34, "end"],
    offset: [228, 108, "middle"],
    guides: "M262 40L246 68M36 34v56M36 64a30 30 0 0 0 30-28",
    notes: [[44, 84, "start", "Root rest angle"]],
  },
  span: {
    curve: curveOf("30,34 110,106 210,106 290,34"),
    mount: wall(30, 34, 1) + wall(290, 34, -1),
    box: "10 -20 300 160",
    side: 1,
    length: [160, 120, "middle"],
    guides: "M36 34H284m-7-4l7 4l-7 4",
    notes: [
      [160, 26, "middle", "Far end's place"],
      [20, 12, "start", "root"],
    ],
  },
  driven: {
    ...hanging,
    curve: curveOf("150,12 132,44 172,62 162,92"),
    mount: "M140 4h20v8h-20zM134 8h-20m6-5l-6 5l6 5M166 8h20m-6-5l6 5l-6 5",
    length: [126, 60, "end"],
    mass: [142, 118, "end"],
    offset: [180, 110, "start"],
    notes: [[194, 13, "start", "marker at 0"]],
  },
  hub: {
    curve: curveOf("62,62 120,62 170,64 220,76"),
    mount: ring(46, 62, 16) + ring(46, 62, 2),
    box: "10 -10 250 150",
    side: -1,
    length: [150, 40, "middle"],
    mass: [318, 126, "end"],
    offset: [238, 108, "end"],
    guides: "M262 112L248 88M22 50a27 27 0 0 1 44-8m-1-8l1 8l-8-1",
    notes: [
      [14, 24, "start", "Torque on the root"],
      [14, 96, "start", "Rotor inertia"],
    ],
  },
  pendulum: {
    curve: curveOf("150,10 162,40 174,70 186,100"),
    mount: ceiling(150, 10),
    box: "75 0 160 126",
    side: -1,
    length: [190, 50, "start"],
    mass: [204, 114, "start"],
    guides: "M172 105a97 97 0 0 1-58-5",
  },
  rods: {
    curve: curveOf("150,10 157,28 164,46 171,64"),
    mount: ceiling(150, 10) + "M171 64L140 118" + ring(171, 64, 4) + ring(150, 12, 3),
    box: "75 0 160 126",
    side: -1,
    length: [182, 32, "start"],
    guides: "M159 57l-15 27m11-29l8 4m-23 23l8 4" + ring(156, 91, 2.5),
    notes: [[140, 68, "end", "Rod centre"]],
  },
  mechanism: {
    curve: curveOf("120,84 147,80 173,76 200,72"),
    mount: ceiling(110, 20) + ceiling(190, 20) + "M110 20L120 84M190 20L200 72" + ring(120, 84, 4) + ring(200, 72, 4),
    box: "75 0 160 126",
    guides: "M40 110h30m-6-4l6 4l-6 4M40 110v-30m-4 6l4-6l4 6" + ring(160, 78, 2.5),
    notes: [
      [106, 56, "end", "Body"],
      [210, 76, "start", "Joint"],
      [160, 100, "middle", "Point"],
      [76, 114, "start", "x"],
      [40, 72, "middle", "y"],
    ],
  },
};

/** @type {(curve: number[][], share: number, aside?: number, beyond?: number) => number[]} */
function placeOn([a, b, c, d], share, aside = 0, beyond = 0) {
  /** @type {(t: number) => number[]} */
  const at = (t) =>
    [0, 1].map((i) => (1 - t) ** 3 * a[i] + 3 * (1 - t) * t * ((1 - t) * b[i] + t * c[i]) + t ** 3 * d[i]);
  const [[x, y], [nextX, nextY]] = [at(share), at(share + 1e-3)];
  const heading = Math.atan2(nextY - y, nextX - x);
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return [x + beyond * cos - aside * sin, y + beyond * sin + aside * cos];
}

/** @type {(curve: number[][], aside?: number) => string} */
const along = (curve, aside) =>
  polyline(Array.from({ length: pieces + 1 }, (_, i) => placeOn(curve, i / pieces, aside)));

/** @type {(curve: number[][], share: number, aside: number, beyond?: number) => string} The end of a measure. */
const tick = (curve, share, aside, beyond) =>
  polyline([0.7, 1.3].map((far) => placeOn(curve, share, far * aside, beyond)));

/** @type {(place: TextPlace, text: string) => SVGElement} */
const caption = ([x, y, anchor], text) => svg("text", { x, y, "text-anchor": anchor }, text);

/** @type {(sketch: Sketch, hasLoad: boolean) => SVGElement[]} */
function bodyOf({ curve, mount, mass, offset }, hasLoad) {
  const [cx, cy] = placeOn(curve, 1, 0, offset ? loadOffset : 0);
  return [
    svg("path", { class: "mount", d: mount }),
    svg("path", { class: "cable", d: along(curve) }),
    ...(mass
      ? [
          svg("circle", { class: hasLoad ? "weight" : "weight absent", cx, cy, r: loadRadius }),
          svg("path", { d: polyline([placeOn(curve, 1), [cx, cy]]) + ring(cx, cy, 1) }),
        ]
      : []),
  ];
}

/** @type {(id: string) => SVGElement} */
export const thumbnailOf = (id) =>
  svg("svg", { class: "sketch", viewBox: sketches[id].box, "aria-hidden": "true" }, ...bodyOf(sketches[id], true));

/** @type {(id: string, numbers: Numbers) => SVGElement[]} */
export function sketchOf(id, numbers) {
  const sketch = sketches[id];
  const { curve, length, mass, offset } = sketch;
  const aside = (sketch.side ?? 0) * gap;
  const offsetLine = polyline([0, loadOffset].map((beyond) => placeOn(curve, 1, -aside, beyond)));
  const measures = [
    length ? along(curve, aside) + tick(curve, 0, aside) + tick(curve, 1, aside) : "",
    offset ? offsetLine + tick(curve, 1, -aside) + tick(curve, 1, -aside, loadOffset) : "",
  ];
  return [
    ...bodyOf(sketch, numbers.hasLoad),
    svg("path", { class: "measure", d: measures.join("") + (sketch.guides ?? "") }),
    ...numbers.shares
      .map((share) => placeOn(curve, share))
      .map(([cx, cy]) => svg("circle", { class: "mark", cx, cy, r: markerRadius })),
    ...(length ? [caption(length, numbers.length)] : []),
    ...(mass ? [caption(mass, numbers.mass)] : []),
    ...(offset ? [caption(offset, numbers.offset)] : []),
    ...(sketch.notes ?? []).map(([x, y, anchor, text]) => caption([x, y, anchor], text)),
  ];
}
