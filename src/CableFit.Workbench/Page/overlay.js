import { bench } from "./bench.js";
import { polyline, svg } from "./dom.js";

/** @import { Stage } from "./stage.js" */
/** @import { Tracks } from "./tracks.js" */

// Before and after the frame that is shown: enough to see a jump out of the path.
const trailFrames = 8;
// In screen pixels. A ring grows with the zoom, and faster over footage, where it must not hide its marker.
const ringRadius = { least: 7, most: 40, growth: 2.5, growthOverFootage: 7.5, extraToGrab: 2 };

/**
 * What is drawn over one frame.
 * @param {Stage} stage
 * @param {number} frame
 * @returns {SVGElement[]}
 */
export function overlayOf(stage, frame) {
  const tracks = bench.step === "recording" && bench.hasPictures ? null : bench.tracks;
  /** @type {(name: string, places: (number[] | null)[]) => SVGElement} */
  const line = (name, places) =>
    svg("path", { class: name, d: polyline(places.filter((place) => place !== null).map(stage.spotOf)) });
  const model = bench.step === "fit" ? modelAt(frame).map((places) => line("model", places)) : [];
  // The rings of the last tracking would be taken for the user's own clicks.
  if (!tracks?.has(frame) || (bench.tool?.clicked && !bench.tool.isBox)) return model;

  const markers = Array.from({ length: tracks.markers }, (_, marker) => marker);
  const trail = Array.from({ length: 2 * trailFrames + 1 }, (_, i) =>
    tracks.place(frame + i - trailFrames, bench.marker),
  );
  return [
    ...(bench.hasPictures || bench.step === "fit" || bench.experiment?.isMechanism
      ? []
      : [line("chain", [tracks.answer.root, ...markers.map((marker) => tracks.place(frame, marker))])]),
    ...(bench.step === "review" ? [line("trail", trail)] : []),
    ...model,
    ...(bench.step !== "fit" && tracks.answer.root ? [root(stage.spotOf(tracks.answer.root))] : []),
    ...markers.flatMap((marker) => ring(stage, tracks, frame, marker)),
  ];
}

/** @type {(spot: number[]) => SVGElement} */
const root = ([x, y]) =>
  svg(
    "g",
    {},
    svg("path", { class: "root", d: `M${x - 7} ${y}h14M${x} ${y - 7}v14` }),
    svg("text", { x: x - 38, y: y + 4 }, "root"),
  );

/**
 * @param {Stage} stage
 * @param {Tracks} tracks
 * @param {number} frame
 * @param {number} marker
 * @returns {SVGElement[]}
 */
function ring(stage, tracks, frame, marker) {
  const isEdited = bench.step === "review";
  const seen = tracks.place(frame, marker);
  const place = seen ?? (isEdited ? tracks.handle(frame, marker) : null);
  if (!place) return [];
  const [x, y] = stage.spotOf(place);
  const growth = bench.hasPictures ? ringRadius.growthOverFootage : ringRadius.growth;
  const zoomed = Math.min(ringRadius.least + growth * Math.sqrt(stage.zoom - 1), ringRadius.most);
  const radius = zoomed + (isEdited ? ringRadius.extraToGrab : 0);
  const classes = [
    seen ? tracks.state(frame, marker) : "gap",
    isEdited && !bench.tool && !stage.isTurned ? "movable" : "",
    isEdited && marker === bench.marker ? "chosen" : "",
  ];

  // The number stands beside the cable, where no other ring is.
  const [x0, y0] = stage.spotOf(tracks.place(frame, Math.max(0, marker - 1)) ?? place);
  const along = x === x0 && y === y0 ? Math.PI / 2 : Math.atan2(y - y0, x - x0);
  const beside = {
    x: x + (radius + 11) * Math.sin(along),
    y: y + 4 - (radius + 11) * Math.cos(along),
    "text-anchor": "middle",
  };
  const label = bench.step === "fit" ? [] : [svg("text", beside, String(marker + 1))];
  return [
    svg("g", { class: classes.join(" "), "data-marker": marker }, svg("circle", { cx: x, cy: y, r: radius }), ...label),
  ];
}

/**
 * The fitted cable, or a mechanism's lines. Of a long recording only some frames are simulated, and the others lie
 * between those.
 * @param {number} frame
 * @returns {number[][][]}
 */
function modelAt(frame) {
  /** @type {number[][][]} */
  const lines = [[]];
  if (!bench.replay) return lines;
  const { firstFrame, stride, nodes, points, depths } = bench.replay;
  const row = (frame - firstFrame) / stride;
  const [before, after] = [Math.floor(row), Math.ceil(row)].map((whole) => nodes * whole);
  if (row < 0 || 2 * after >= points.length) return lines;
  /** @type {(point: number) => number[]} */
  const placeOf = (point) => [points[2 * point] ?? NaN, points[2 * point + 1] ?? NaN, depths?.[point] ?? 0];
  for (let node = 0; node < nodes; node++) {
    const next = placeOf(after + node);
    const place = placeOf(before + node).map((value, axis) => value + (row % 1) * (next[axis] - value));
    if (Number.isNaN(place[0])) lines.push([]);
    else lines[lines.length - 1].push(place);
  }
  return lines;
}
