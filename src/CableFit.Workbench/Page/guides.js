// What is drawn to help with pointing: the region, the candidates, the clicks so far and the keyboard's cursor.

import { bench } from "./bench.js";
import { polyline, svg } from "./dom.js";

/** @import { Candidates } from "./api.js" */
/** @import { Stage } from "./stage.js" */

// In screen pixels. A candidate's ring is wide enough to hit, and shows a click's own ring inside it.
const radius = { candidate: 11, click: 7 };

/** @returns {Candidates | null} Those that can be picked now. */
export function offeredCandidates() {
  const isOffered = bench.step === "cable" && !bench.busy && (!bench.tool || bench.tool.offersRings);
  const candidates = bench.trackingFailure?.candidates;
  return isOffered && candidates?.places.length ? candidates : null;
}

/**
 * @param {Stage} stage
 * @param {number} frame
 * @returns {SVGElement[]}
 */
export function guidesOf(stage, frame) {
  const { tool } = bench;
  const candidates = offeredCandidates();
  const clicks = tool?.clicked?.frame === frame || tool?.isBox ? (tool.clicked?.places ?? []) : [];
  return [
    ...(bench.step === "cable" && bench.hasPictures ? region(stage, tool?.isBox ? clicks : savedCorners()) : []),
    ...(candidates?.frame === frame ? candidates.places.map(stage.spotOf).map(candidate) : []),
    ...clicks.map(stage.spotOf).map((spot, i) => click(spot, tool?.isBox ? "" : String(i + 1))),
    ...(tool?.cursor ? [cursor(stage.spotOf(tool.cursor))] : []),
  ];
}

/** @returns {number[][]} */
function savedCorners() {
  const sides = bench.setting("recording.region").split(",").map(parseFloat);
  return sides.length === 4 && sides.every(Number.isFinite) ? [sides.slice(0, 2), sides.slice(2)] : [];
}

/** @type {(one: number[], other: number[]) => string} */
const box = (one, other) => `${polyline([one, [other[0], one[1]], other, [one[0], other[1]]])}Z`;

/** @type {(stage: Stage, corners: number[][]) => SVGElement[]} What lies outside it is dimmed. */
const region = (stage, corners) => {
  if (corners.length < 2) return [];
  const inside = box(stage.spotOf(corners[0]), stage.spotOf(corners[1]));
  const view = box([0, 0], [stage.element.clientWidth, stage.element.clientHeight]);
  return [svg("path", { class: "outside", d: view + inside }), svg("path", { class: "region", d: inside })];
};

/** @type {(spot: number[], index: number) => SVGElement} */
const candidate = ([cx, cy], index) =>
  svg("g", { class: "candidate", "data-candidate": index }, svg("circle", { cx, cy, r: radius.candidate }));

/** @type {(spot: number[], label: string) => SVGElement} */
const click = ([x, y], label) =>
  svg(
    "g",
    { class: "clicked" },
    svg("circle", { cx: x, cy: y, r: radius.click }),
    svg("text", { x: x + radius.candidate + 4, y: y + 4 }, label),
  );

/** @type {(spot: number[]) => SVGElement} Open in the middle, so that it hides nothing. */
const cursor = ([x, y]) => svg("path", { class: "cursor", d: `M${x - 16} ${y}h12m8 0h12M${x} ${y - 16}v12m0 8v12` });
