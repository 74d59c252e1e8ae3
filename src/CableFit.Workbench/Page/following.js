// The keys that say what is followed in footage. Some contradict each other, so they are changed together.

import { bench } from "./bench.js";
import { corrections } from "./corrections.js";
import { UndoList } from "./undo-list.js";
import { explained } from "./words.js";

/** @import { Changes } from "./api.js" */

// A frame's time to this many decimals still selects that frame.
const timeDecimals = 6;
const correctionsKey = "recording.corrections";

export const following = {
  /** @type {UndoList<Changes>} */ undoList: new UndoList("follow"),
  /** What the last change has to say, and the address of its recording. */
  note: { text: "", tone: "", about: "" },
};

/** @type {(name: string) => string} A key of [markers], as it holds for the open recording. */
export const markerSetting = (name) => bench.setting(`recording.markers.${name}`) || bench.setting(`markers.${name}`);

/** @type {(name: string) => string} Where to set one. What was clicked in one recording must not change the others. */
export const markerKey = (name) =>
  bench.files.length > 1 || bench.setting(`recording.markers.${name}`)
    ? `recording.markers.${name}`
    : `markers.${name}`;

/** @returns {string} The kind of marker, as it is stated or as the other keys imply it. */
export function followedKind() {
  const stated = markerSetting("kind").toLowerCase() || "auto";
  if (stated !== "auto") return stated;
  if (bench.setting("recording.points")) return "feature";
  return markerSetting("color") ? "color" : "auto";
}

/** @type {(places: number[][]) => string} */
export const pixelsText = (places) =>
  places
    .flat()
    .map((value) => value.toFixed(1))
    .join(", ");

/** @type {(count: number) => Changes} Takes a stated number out of the way of so many clicks. */
export const roomFor = (count) => {
  const stated = Number(markerSetting("count"));
  if (!stated || stated === count) return {};
  return { [markerKey("count")]: markerKey("count") === "markers.count" ? null : String(count) };
};

/**
 * The changes that have a kind of marker followed, with all removed that would contradict it.
 * @param {string} kind
 * @param {{frame: number, places: number[][]}} [clicked]
 * @returns {Changes}
 */
export function changesToFollow(kind, clicked) {
  const before = followedKind();
  const isFound = [before, kind].every((one) => one === "auto" || one === "color");
  const overridesShared = markerKey("kind") !== "markers.kind" && bench.setting("markers.kind");
  return {
    // They are of points that will no longer be tracked.
    ...(clicked || (kind !== before && !isFound) ? { [correctionsKey]: null } : {}),
    ...(kind === "color" ? {} : { "markers.color": null, "recording.markers.color": null }),
    // Few points are placed by hand, and their number says nothing about the cable.
    ...(before === "manual" && kind !== before ? { [markerKey("count")]: null } : {}),
    "recording.points": clicked ? pixelsText(clicked.places) : null,
    "recording.points_time": clicked ? (bench.clip?.times[clicked.frame].toFixed(timeDecimals) ?? null) : null,
    [markerKey("kind")]: kind === "auto" && !overridesShared ? null : kind,
  };
}

/**
 * Saves changes as one step that can be undone.
 * @param {Changes} wanted
 * @returns {Promise<boolean>} Whether all were taken.
 */
export function follow(wanted) {
  const keys = Object.keys(wanted).filter(
    (key) => key === correctionsKey || (wanted[key] ?? "") !== bench.setting(key),
  );
  if (keys.length) following.undoList.push(Object.fromEntries(keys.map((key) => [key, bench.setting(key) || null])));
  return save(Object.fromEntries(keys.map((key) => [key, wanted[key]])));
}

export function undoFollowing() {
  const before = following.undoList.pop();
  if (before) void save(before);
}

/**
 * @param {Changes} changes
 * @returns {Promise<boolean>}
 */
async function save(changes) {
  const about = JSON.stringify(bench.query);
  const setAside = correctionsKey in changes ? bench.setting(correctionsKey) : "";
  if (correctionsKey in changes) corrections.undoList.clear();
  const failure = await bench.change(changes);
  const kept = setAside && `The corrections in ${setAside} are no longer used. The file is kept.`;
  following.note = { text: failure ? explained(failure) : kept, tone: failure ? "none" : "", about };
  bench.changed();
  return !failure;
}
