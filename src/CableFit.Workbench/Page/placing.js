// Placing every point by hand in the Review step: marker after marker, and then on to a later frame.

import { bench } from "./bench.js";
import { correct, goTo } from "./corrections.js";
import { byId, find } from "./dom.js";
import { offer, startTool, stopTool } from "./pointing.js";
import { onKeys, stage } from "./viewer.js";

// Frames in each second. A swing of a second or so then gets the eight or more that a fit wants.
const usualRate = 10;

const strideInput = find("#stride", HTMLInputElement);

/** @returns {number} */
function usualStride() {
  const times = bench.clip?.times ?? [];
  const rate = (times.length - 1) / (times[times.length - 1] - times[0]);
  return Math.max(1, Math.round(rate / usualRate) || 1);
}

/** @type {() => number} How many frames on the next points are placed. */
export const stride = () => Math.max(1, Math.floor(strideInput.valueAsNumber) || usualStride());

/** @type {() => number[] | null} */
const likelyPlace = () => bench.tracks?.handle(bench.frame, bench.marker) ?? null;

/** @param {number[]} place Empty if the marker cannot be seen. */
function placeAndGoOn(place) {
  const { tracks, tool, frame, marker } = bench;
  if (!tool || !tracks?.has(frame) || stage.within(place).join() !== place.join()) return;
  correct(place);
  const next = marker + 1 < tracks.markers ? { frame, marker: marker + 1 } : { frame: frame + stride(), marker: 0 };
  if (!tracks.has(next.frame)) return stopTool();
  tool.cursor &&= tracks.handle(next.frame, next.marker) ?? tool.cursor;
  goTo(next);
}

function startPlacing() {
  startTool({
    id: "place",
    prompt: () => `Click point ${bench.marker + 1} of ${bench.tracks?.markers ?? 1}.`,
    help: "Count from the root. If it is hidden, press U or choose the next marker.",
    take: placeAndGoOn,
    likelyPlace,
  });
}

offer("place", startPlacing);
onKeys((key) => (bench.tool?.id === "place" && ["u", "delete"].includes(key) ? () => placeAndGoOn([]) : undefined));

/** The recording for which placing has begun by itself, since this step was opened. */
let begun = "";

bench.watch(() => {
  if (bench.step !== "review") return void (begun = "");
  const isByHand = Boolean(bench.tracks?.isByHand);
  byId("by-hand").hidden = !isByHand;
  byId("drag-help").hidden = bench.tool !== null;
  strideInput.placeholder = String(usualStride());
  if (!isByHand || begun === JSON.stringify(bench.query)) return;
  [begun, bench.marker] = [JSON.stringify(bench.query), 0];
  startPlacing();
});
