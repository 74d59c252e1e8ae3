import { call, failureOf } from "./api.js";
import { bench } from "./bench.js";
import { button, byId, counted, find, html, say } from "./dom.js";
import { drag, onKeys, shiftFactor, stage, stopAt } from "./viewer.js";
import { plainly } from "./words.js";

/** @import { PointEdit } from "./api.js" */

const chooser = find("#marker", HTMLSelectElement);
// More than anyone takes back, and far less than the browser can store.
const mostUndone = 500;
// As many digits as the tracks that the server sends have.
const placeDigits = 7;
const stateWords = { fixed: "corrected", jump: "doubtful", gap: "", "": "tracked" };

/** @type {{frame: number, marker: number, state: string}[]} The points that nobody has looked at yet. */
let doubts = [];
/** @type {unknown[]} What the notes were last made from. */
let noted = [];
let saveProblem = "";

// Kept in the browser, so that a reload does not end it.
const undoKey = () => `undo ${JSON.stringify(bench.query)}`;
/** @returns {PointEdit[]} */
const undoList = () => JSON.parse(sessionStorage.getItem(undoKey()) ?? "[]");
/** @type {(edits: PointEdit[]) => void} */
const keepUndoList = (edits) => sessionStorage.setItem(undoKey(), JSON.stringify(edits.slice(-mostUndone)));

/** @type {(place: number[] | null) => PointEdit} */
const here = (place) => ({ frame: bench.frame, marker: bench.marker, place });
const asItIs = () => here(bench.tracks?.correction(bench.frame, bench.marker) ?? null);

/** @param {PointEdit} edit */
async function save(edit) {
  const query = bench.query;
  bench.tracks?.apply(edit);
  bench.changed();
  try {
    await bench.inTurn(() => call("POST", "corrections", query, [edit]));
    saveProblem = "";
  } catch (error) {
    saveProblem = failureOf(error).problem;
  }
  if (saveProblem || !bench.setting("recording.corrections")) await bench.refresh();
}

/**
 * @param {number[] | null} place
 * @param {PointEdit} [before]
 */
function correct(place, before = asItIs()) {
  if (!bench.tracks?.has(bench.frame)) return;
  keepUndoList([...undoList(), before]);
  void save(here(place?.map((value) => Number(value.toPrecision(placeDigits))) ?? null));
}

function undo() {
  const edits = undoList();
  const last = edits.pop();
  keepUndoList(edits);
  if (!last || last.marker >= (bench.tracks?.markers ?? 0)) return bench.changed();
  void save(last);
  goTo(last);
}

/** @param {{frame: number, marker: number} | undefined} point */
function goTo(point) {
  if (!point || !bench.tracks) return;
  bench.marker = (point.marker + bench.tracks.markers) % bench.tracks.markers;
  const place = bench.tracks.handle(point.frame, bench.marker);
  if (place) stage.reveal(place);
  stopAt(point.frame);
}

/** @type {(right: number, down: number) => void} In pixels of the footage, or of the screen if there is none. */
const nudge = (right, down) => {
  const place = bench.tracks?.handle(bench.frame, bench.marker);
  const size = bench.hasPictures ? stage.scale : 1;
  if (place) correct(stage.moved(place, size * right, size * down));
};

const nextDoubt = () => goTo(doubts.find((doubt) => doubt.frame > bench.frame) ?? doubts[0]);
const lastDoubt = () => goTo(doubts.findLast((doubt) => doubt.frame < bench.frame) ?? doubts.at(-1));

function drawNotes() {
  const { tracks, trackingFailure: failure } = bench;
  const from = [tracks, tracks?.revision, failure];
  if (from.every((part, i) => part === noted[i])) return;
  noted = from;
  doubts = tracks?.flagged().filter((point) => point.state !== "fixed") ?? [];
  const gaps = doubts.filter((doubt) => doubt.state === "gap").length;
  const frames = new Set(doubts.map((doubt) => doubt.frame)).size;
  /** @type {(tone: string, text: string) => HTMLElement} */
  const note = (tone, text) => html("p", { class: `note ${tone}` }, plainly(text));
  const kinds = `${counted(gaps, "point")} not seen and ${doubts.length - gaps} doubtful`;
  const summary = frames
    ? note("limited", `${counted(frames, "frame")} to look at, with ${kinds}.`)
    : note("good", "No gaps and no doubtful points are left.");
  byId("review-notes").replaceChildren(
    ...(failure ? [note("none", `${failure.problem} Go back to the cable to correct this.`)] : []),
    ...(tracks ? [summary, ...tracks.answer.warnings.map((warning) => note("limited", warning))] : []),
  );
  if (chooser.length !== tracks?.markers)
    chooser.replaceChildren(
      ...Array.from({ length: tracks?.markers ?? 0 }, (_, i) => html("option", {}, String(i + 1))),
    );
}

bench.watch(() => {
  const { tracks, frame, marker } = bench;
  if (bench.step !== "review") return;
  drawNotes();
  chooser.selectedIndex = marker;
  const state = tracks?.has(frame) ? tracks.state(frame, marker) : null;
  const isSeen = Boolean(tracks?.place(frame, marker));
  const words = isSeen ? stateWords[state ?? ""] : "not seen";
  byId("marker-state").textContent = state === null ? "" : words;
  button("unsee").disabled = !isSeen;
  button("revert").disabled = state !== "fixed";
  button("undo").disabled = undoList().length === 0;
  button("doubt-next").disabled = button("doubt-back").disabled = doubts.length === 0;
  const file = bench.setting("recording.corrections");
  say(
    byId("saved"),
    file && tracks && !saveProblem ? `${counted(tracks.corrections.size, "correction")} saved in ${file}` : "",
  );
  say(byId("review-problem"), plainly(saveProblem || (tracks?.answer.correctionsProblem ?? "")));
  button("clear-corrections").hidden = !tracks?.answer.correctionsProblem;
});

stage.element.addEventListener("pointerdown", (down) => {
  const ring = down.target instanceof Element ? down.target.closest(".movable") : null;
  if (!ring || down.button !== 0) return;
  goTo({ frame: Number(stage.element.dataset.frame || bench.frame), marker: Number(ring.getAttribute("data-marker")) });
  const before = asItIs();
  const from = bench.tracks?.handle(bench.frame, bench.marker) ?? [];
  let place = from;
  /** @type {(event: PointerEvent) => void} */
  const move = (event) => {
    place = stage.moved(from, event.clientX - down.clientX, event.clientY - down.clientY);
    bench.tracks?.apply(here(place));
    bench.changed();
  };
  drag(down, move, (hasMoved) => hasMoved && correct(place, before));
});

onKeys((key, { shiftKey, ctrlKey, metaKey }) => {
  const far = shiftKey ? shiftFactor : 1;
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    arrowup: () => goTo({ frame: bench.frame, marker: bench.marker - 1 }),
    arrowdown: () => goTo({ frame: bench.frame, marker: bench.marker + 1 }),
    w: () => nudge(0, -far),
    a: () => nudge(-far, 0),
    s: () => nudge(0, far),
    d: () => nudge(far, 0),
    u: () => correct([]),
    delete: () => correct([]),
    r: () => correct(null),
    n: nextDoubt,
    p: lastDoubt,
    z: ctrlKey || metaKey ? undo : undefined,
  };
  return bench.step === "review" ? actions[key] : undefined;
});

chooser.onchange = () => goTo({ frame: bench.frame, marker: chooser.selectedIndex });
button("doubt-next").onclick = nextDoubt;
button("doubt-back").onclick = lastDoubt;
button("unsee").onclick = () => correct([]);
button("revert").onclick = () => correct(null);
button("undo").onclick = undo;
button("clear-corrections").onclick = () =>
  bench.inTurn(() => call("DELETE", "corrections", bench.query)).finally(() => bench.refresh());
