// Changes to single points: saving them, and taking them back.

import { call, failureOf } from "./api.js";
import { bench } from "./bench.js";
import { UndoList } from "./undo-list.js";
import { stage, stopAt } from "./viewer.js";

/** @import { PointEdit } from "./api.js" */

// As many digits as the tracks that the server sends have.
const placeDigits = 7;

export const corrections = {
  /** @type {UndoList<PointEdit>} */ undoList: new UndoList("undo"),
  saveProblem: "",
};

/** @type {(place: number[] | null) => PointEdit} */
export const here = (place) => ({ frame: bench.frame, marker: bench.marker, place });

/** @type {() => PointEdit} */
export const asItIs = () => here(bench.tracks?.correction(bench.frame, bench.marker) ?? null);

/** @param {PointEdit[]} edits */
export async function save(edits) {
  const query = bench.query;
  try {
    await bench.inTurn(() => call("POST", "corrections", query, edits));
    corrections.saveProblem = "";
  } catch (error) {
    corrections.saveProblem = failureOf(error).problem;
  }
  if (corrections.saveProblem || !bench.setting("recording.corrections")) await bench.refresh();
}

/** @param {PointEdit} edit */
function apply(edit) {
  bench.tracks?.apply(edit);
  bench.changed();
  void save([edit]);
}

/**
 * Changes the chosen marker in the frame that is shown.
 * @param {number[] | null} place Empty for "not seen"; null for as it was tracked.
 * @param {PointEdit} [before]
 */
export function correct(place, before = asItIs()) {
  if (!bench.tracks?.has(bench.frame)) return;
  corrections.undoList.push(before);
  apply(here(place?.map((value) => Number(value.toPrecision(placeDigits))) ?? null));
}

export function undo() {
  // While the tracks are loading, the step is kept for later.
  if (!bench.tracks) return;
  const last = corrections.undoList.pop();
  if (!last || last.marker >= bench.tracks.markers) return bench.changed();
  apply(last);
  goTo(last);
}

/** @param {{frame: number, marker: number} | undefined} point */
export function goTo(point) {
  if (!point || !bench.tracks) return;
  bench.marker = (point.marker + bench.tracks.markers) % bench.tracks.markers;
  const place = bench.tracks.handle(point.frame, bench.marker);
  if (place) stage.reveal(place);
  stopAt(point.frame);
}
