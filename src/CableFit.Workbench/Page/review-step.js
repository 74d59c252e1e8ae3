import { call } from "./api.js";
import { bench } from "./bench.js";
import { asItIs, correct, corrections, goTo, here, undo } from "./corrections.js";
import { button, byId, counted, find, html, say } from "./dom.js";
import { drag, onKeys, shiftFactor, stage } from "./viewer.js";
import { linked, messageOf, plainly } from "./words.js";

const chooser = find("#marker", HTMLSelectElement);
// A fit refuses fewer frames than this.
const fewestFrames = 10;
const stateWords = { fixed: "corrected", jump: "doubtful", gap: "", "": "tracked" };

/** @type {{frame: number, marker: number, state: string}[]} The points that nobody has looked at yet. */
let doubts = [];
/** @type {unknown[]} What the notes were last made from. */
let noted = [];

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
  const note = (tone, text) => html("p", { class: `note ${tone}` }, ...linked(text));
  const kinds = `${counted(gaps, "point")} not seen and ${doubts.length - gaps} doubtful`;
  const tracked = frames
    ? note("limited", `${counted(frames, "frame")} to look at, with ${kinds}.`)
    : note("good", "No gaps and no doubtful points are left.");
  const placed = tracks?.placedFrames().size ?? 0;
  const advice = `A fit needs at least ${fewestFrames}, and is far better with 8 or more in each swing.`;
  const byHand = note(placed < fewestFrames ? "limited" : "", `Points in ${counted(placed, "frame")}. ${advice}`);
  const summary = tracks?.isByHand ? byHand : tracked;
  byId("review-notes").replaceChildren(
    ...(failure ? [note("none", `${messageOf(failure)} Go back to the cable to correct this.`)] : []),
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
  button("undo").disabled = !tracks || corrections.undoList.isEmpty;
  button("doubt-next").disabled = button("doubt-back").disabled = doubts.length === 0;
  const { saveProblem } = corrections;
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
  const isForTool = bench.tool && ["w", "a", "s", "d", "u", "delete"].includes(key);
  return bench.step === "review" && !isForTool ? actions[key] : undefined;
});

chooser.onchange = () => goTo({ frame: bench.frame, marker: chooser.selectedIndex });
button("doubt-next").onclick = nextDoubt;
button("doubt-back").onclick = lastDoubt;
button("unsee").onclick = () => correct([]);
button("revert").onclick = () => correct(null);
button("undo").onclick = undo;
button("clear-corrections").onclick = () =>
  bench.inTurn(() => call("DELETE", "corrections", bench.query)).finally(() => bench.refresh());
