// The Cable step's tools, with which the user shows what to follow.

import { bench } from "./bench.js";
import { save } from "./corrections.js";
import { button, counted, byId, find, html, say } from "./dom.js";
import {
  changesToFollow,
  follow,
  followedKind,
  following,
  markerKey,
  markerSetting,
  pixelsText,
  roomFor,
  undoFollowing,
} from "./following.js";
import { offeredCandidates } from "./guides.js";
import { keyNamed } from "./keys.js";
import { stride } from "./placing.js";
import { isFrameUsed, offer, startTool, stopTool } from "./pointing.js";
import { clickAt, onKeys, stage, stopAt } from "./viewer.js";

/** @import { Tool } from "./bench.js" */
/** @import { Changes } from "./api.js" */
/** @typedef {{frame: number, places: number[][]}} Clicks */

const kindChooser = find("#kind", HTMLSelectElement);
const evenly = "They must be evenly spaced, the last on the tip, unless you give “Marker places”.";

// Some kinds need clicks, so only their buttons can choose them.
kindChooser.append(
  ...(keyNamed("markers.kind")?.choices ?? []).map(({ value, label }) =>
    html("option", { value, ...(["feature", "manual"].includes(value) ? { disabled: "" } : {}) }, label),
  ),
);

/**
 * @param {string} id
 * @param {string} prompt
 * @param {() => number[] | null} likelyPlace
 * @param {(place: number[]) => Changes} changesFor
 */
function offerOneClick(id, prompt, likelyPlace, changesFor) {
  /** @type {(place: number[]) => void} */
  const take = (place) => {
    stopTool();
    void follow(changesFor(place));
  };
  offer(id, () => startTool({ id, prompt: () => prompt, take, likelyPlace, takesArrows: true }));
}

/**
 * A tool that gathers clicks in one frame. A second click on the same ring takes the first back.
 * @param {string} id
 * @param {(clicks: number) => string} prompt
 * @param {(clicked: Clicks) => unknown} use
 * @param {number} [needed] If it is not given, the user says when there are enough.
 * @returns {Tool}
 */
function gathering(id, prompt, use, needed) {
  /** @type {Clicks} */
  const clicked = { frame: 0, places: [] };
  const isElsewhere = () => clicked.places.length > 0 && clicked.frame !== bench.frame;
  const finish = () => {
    if (!clicked.places.length) return;
    stopTool();
    use(clicked);
  };
  return {
    id,
    clicked,
    finish: needed ? undefined : finish,
    prompt: () =>
      isElsewhere()
        ? `Your clicks are in frame ${clicked.frame + 1}. A click here begins again.`
        : prompt(clicked.places.length),
    take(place) {
      if (!isFrameUsed() || stage.within(place).join() !== place.join()) return;
      const earlier = isElsewhere() ? [] : clicked.places;
      const others = earlier.filter((one) => one.join() !== place.join());
      [clicked.frame, clicked.places] = [bench.frame, others.length < earlier.length ? others : [...earlier, place]];
      if (clicked.places.length === needed) finish();
      else bench.changed();
    },
  };
}

/** @type {(noun: string) => (clicks: number) => string} */
const oneAfterAnother = (noun) => (clicks) =>
  clicks ? `${counted(clicks, noun)} so far. Click the next, or Done.` : `Click the ${noun} nearest the root.`;

function startRegion() {
  /** @type {number[][]} */
  const places = [];
  const clicked = { frame: bench.frame, places };
  /** @type {(place: number[]) => void} */
  const take = (place) => {
    if (clicked.places.push(stage.within(place)) < 2) return bench.changed();
    const [across, down] = [0, 1].map((axis) => clicked.places.map((one) => Math.max(0, Math.round(one[axis]))));
    const sides = [Math.min(...across), Math.min(...down), Math.max(...across), Math.max(...down)];
    stopTool();
    void follow({ "recording.region": sides.join(", ") });
  };
  startTool({
    id: "pick-region",
    prompt: () => (clicked.places.length === 1 ? "Click the opposite corner." : "Drag a box, or click two corners."),
    help: "Take in the root and the whole swing. Only what is inside is tracked.",
    isBox: true,
    clicked,
    take,
  });
}

function startFeatures() {
  /** @type {(clicked: Clicks) => unknown} */
  const use = (clicked) => follow({ ...roomFor(clicked.places.length), ...changesToFollow("feature", clicked) });
  const tool = gathering("pick-features", oneAfterAnother("feature"), use);
  const help = `Anything on the cable that stands out will do, in any one frame. ${evenly}`;
  startTool({ ...tool, help, offersRings: true });
}

function startEnds() {
  /** @type {(clicks: number) => string} */
  const prompt = (clicks) => (clicks ? "Click the tip." : "Click the root, where the cable is fixed.");
  const tool = gathering("pick-ends", prompt, (clicked) => follow(changesToFollow("none", clicked)), 2);
  startTool({ ...tool, help: "For a cable with no markers. Choose a frame that shows all of it sharply." });
}

/**
 * Goes on to the Review step, where the points are placed.
 * @param {Clicks} [first] The points of one frame, which give their number.
 */
async function placeByHand(first) {
  const [query, next] = [JSON.stringify(bench.query), first ? first.frame + stride() : bench.frame];
  const count = first ? { [markerKey("count")]: String(first.places.length) } : {};
  if (!(await follow({ ...changesToFollow("manual"), ...count })) || query !== JSON.stringify(bench.query)) return;
  if (first) await save(first.places.map((place, marker) => ({ frame: first.frame, marker, place })));
  location.hash = bench.link({ step: "review", frame: next });
}

function startByHand() {
  if (markerSetting("count") || markerSetting("at")) return void placeByHand();
  const help = `You will click the same points in later frames, so a few are enough. ${evenly}`;
  startTool({ ...gathering("pick-all", oneAfterAnother("point"), placeByHand), help });
}

const firstMarker = () => bench.tracks?.handle(bench.frame, 0) ?? null;
const foundRoot = () => bench.tracks?.answer.root ?? null;
offerOneClick("pick-color", "Click the middle of one marker.", firstMarker, (place) => ({
  ...changesToFollow("color"),
  [markerKey("color")]: stage.colorAt(place),
}));
offerOneClick("pick-root", "Click where the cable is fixed, or the marker next to it.", foundRoot, (place) => ({
  "recording.origin": null,
  "recording.root_near": pixelsText([place]),
}));
offer("pick-region", startRegion);
offer("pick-features", startFeatures);
offer("pick-ends", startEnds);
offer("pick-all", startByHand);

stage.element.addEventListener("pointerdown", (down) => {
  const ring = down.target instanceof Element ? down.target.closest(".candidate") : null;
  const place = ring && offeredCandidates()?.places[Number(ring.getAttribute("data-candidate"))];
  if (!place || down.button !== 0) return;
  if (!bench.tool) startFeatures();
  clickAt(place);
});

/** @type {(changes: () => Changes) => () => void} */
const instead = (changes) => () => {
  bench.tool = null;
  void follow(changes());
};
const pickedKeys = ["recording.root_near", "recording.region"];
kindChooser.onchange = instead(() => changesToFollow(kindChooser.value));
button("no-region").onclick = instead(() => ({ "recording.region": null }));
button("unpick").onclick = instead(() => ({
  ...changesToFollow("auto"),
  ...Object.fromEntries(pickedKeys.map((key) => [key, null])),
}));
button("follow-undo").onclick = undoFollowing;
onKeys((key, { ctrlKey, metaKey }) =>
  key === "z" && (ctrlKey || metaKey) && bench.step === "cable" && !bench.tool ? undoFollowing : undefined,
);

/** @type {unknown} The state of the experiment that the chooser shows. */
let chosenFrom;
/** The candidates whose frame was last gone to. */
let visited = "";

bench.watch(() => {
  if (bench.step !== "cable") return void (visited = "");
  if (chosenFrom !== bench.experiment) kindChooser.value = followedKind();
  chosenFrom = bench.experiment;
  button("follow-undo").hidden = following.undoList.isEmpty;
  button("no-region").hidden = !bench.setting("recording.region");
  button("unpick").hidden = followedKind() === "auto" && !pickedKeys.some(bench.setting);
  const { text, tone, about } = following.note;
  say(byId("follow-note"), about === JSON.stringify(bench.query) ? text : "", tone);

  // The rings are in one frame only, so that is shown when they come.
  const candidates = bench.tool ? null : offeredCandidates();
  if (!candidates || JSON.stringify(candidates) === visited) return;
  visited = JSON.stringify(candidates);
  stopAt(candidates.frame);
});
