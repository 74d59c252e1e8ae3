// What all tools share: their card in the panel, and pointing with the mouse or the keys.

import { bench } from "./bench.js";
import { all, button, byId, say } from "./dom.js";
import { offeredCandidates } from "./guides.js";
import { usedFrames } from "./timeline.js";
import { clickAt, drag, onKeys, shiftFactor, stage, stopAt } from "./viewer.js";

/** @import { Tool } from "./bench.js" */

// Screen pixels. One press is fine enough for a marker, and with Shift a few dozen cross the picture.
const cursorStep = 2;

/**
 * @param {Tool} tool
 * @param {number} [frame] Where to begin. The nearest that is not trimmed off is taken.
 */
export function startTool(tool, frame = bench.frame) {
  const [first, end] = usedFrames();
  bench.tool = tool;
  stopAt(Math.max(first, Math.min(end - 1, frame)));

  // On a phone the picture may be far above the button, and its card is right below it.
  stage.element.focus({ preventScroll: true });
  stage.element.scrollIntoView({ block: "nearest" });
}

export function stopTool() {
  const id = bench.tool?.id;
  bench.tool = null;
  bench.changed();
  if (id) button(id).focus({ preventScroll: true });
}

/**
 * Makes a button start a tool, and stop it again.
 * @param {string} id
 * @param {() => void} start
 */
export function offer(id, start) {
  button(id).onclick = () => (bench.tool?.id === id ? stopTool() : start());
}

/** @returns {boolean} Whether the frame that is shown is not trimmed off. */
export function isFrameUsed() {
  const [first, end] = usedFrames();
  return bench.frame >= first && bench.frame < end;
}

/** @param {(from: number[]) => number[]} move */
function moveCursor(move) {
  const { tool } = bench;
  if (!tool) return;
  tool.cursor = stage.within(move(tool.cursor ?? tool.likelyPlace?.() ?? stage.center));
  stage.reveal(tool.cursor);
  bench.changed();
}

/** @param {number} step Through the rings from the top down, as a cable hangs. */
function goToRing(step) {
  const candidates = offeredCandidates();
  if (!candidates) return;
  const rings = candidates.places.toSorted((one, other) => one[1] - other[1]);
  const now = rings.findIndex((ring) => ring.join() === bench.tool?.cursor?.join());
  const next = now < 0 ? Math.min(0, step) : (now + step) % rings.length;
  moveCursor(() => rings.at(next) ?? rings[0]);
  stopAt(candidates.frame);
}

function takeBack() {
  bench.tool?.clicked?.places.pop();
  bench.changed();
}

onKeys((key, { shiftKey }) => {
  const { tool } = bench;
  if (!tool) return undefined;
  const far = cursorStep * (shiftKey ? shiftFactor : 1);
  /** @type {(right: number, down: number) => () => void} */
  const by = (right, down) => () => moveCursor((from) => stage.moved(from, right, down));
  return {
    w: by(0, -far),
    a: by(-far, 0),
    s: by(0, far),
    d: by(far, 0),
    ...(tool.takesArrows
      ? { arrowup: by(0, -far), arrowleft: by(-far, 0), arrowdown: by(0, far), arrowright: by(far, 0) }
      : {}),
    n: tool.offersRings ? () => goToRing(1) : undefined,
    p: tool.offersRings ? () => goToRing(-1) : undefined,
    enter: shiftKey ? tool.finish : () => (tool.cursor ? clickAt(tool.cursor) : by(0, 0)()),
    backspace: tool.clicked && takeBack,
    escape: stopTool,
  }[key];
});

// A drag gives both corners of a box, and a click gives one.
stage.element.addEventListener("pointerdown", (down) => {
  const { tool } = bench;
  const isOnButton = down.target instanceof Element && down.target.closest("button");
  if (!tool?.isBox || !tool.clicked || down.button !== 0 || isOnButton) return;
  const [clicked, from] = [tool.clicked, stage.within(stage.placeOf(down))];
  /** @type {(event: PointerEvent) => void} */
  const stretch = (event) => {
    clicked.places = [from, stage.within(stage.placeOf(event))];
    bench.changed();
  };
  drag(down, stretch, (hasMoved) => {
    if (bench.tool === tool) tool.take(hasMoved ? (clicked.places.pop() ?? from) : from);
  });
});

/** @type {(tool: Tool) => string} */
const keysOf = (tool) =>
  [
    `Keys: ${tool.takesArrows ? "the arrows" : "W A S D"} move a cursor, farther with Shift, and Enter clicks.`,
    tool.offersRings && offeredCandidates() ? "N and P go from ring to ring." : "",
    tool.finish ? "Shift+Enter is Done." : "",
  ].join(" ");

bench.watch(() => {
  const { tool } = bench;
  byId("tool").hidden = !tool;
  for (const one of all("#bench [id][aria-pressed]")) one.ariaPressed = String(one.id === tool?.id);
  if (!tool) return;
  say(byId("tool-prompt"), isFrameUsed() ? tool.prompt() : "This frame is trimmed off. Go to one that is used.");
  say(byId("tool-help"), tool.help);
  say(byId("tool-keys"), keysOf(tool));
  button("tool-done").hidden = !tool.finish;
  button("tool-back").hidden = !tool.clicked;
  button("tool-done").disabled = button("tool-back").disabled = !tool.clicked?.places.length;
});

button("tool-done").onclick = () => bench.tool?.finish?.();
button("tool-back").onclick = takeBack;
button("tool-stop").onclick = stopTool;
