import { address } from "./api.js";
import { bench } from "./bench.js";
import { button, byId, say } from "./dom.js";
import { guidesOf, offeredCandidates } from "./guides.js";
import { overlayOf } from "./overlay.js";
import { Stage } from "./stage.js";
import { usedFrames } from "./timeline.js";

/** @import { Tracks } from "./tracks.js" */

/** With Shift, a key does this many steps at once. */
export const shiftFactor = 10;
// One press of a key or a button, and the turn of the wheel that zooms by a factor of e.
const [zoomStep, wheelTurn] = [1.5, 400];
// Pixels. A click moves the pointer by this much without being a drag.
const clickJitter = 2;
// Milliseconds. Browsers limit how often the address may change.
const addressPause = 100;

export const stage = new Stage(byId("stage"));

/** The frame whose picture is on the stage. The drawing follows this one, so that the two never disagree. */
let shown = { frame: 0, source: "", isBroken: false };
let isLoading = false;
let playing = 0;
let addressTimer = 0;
let shownStep = "";
/** @type {Tracks | null} */
let framed = null;

function loadPicture() {
  const { frame, clip } = bench;
  const source = clip?.width ? address("frame", { ...bench.query, frame, stamp: clip.stamp }) : "";
  if (!source) [shown, stage.picture] = [{ frame, source, isBroken: false }, null];
  if (source === shown.source || isLoading) return;
  isLoading = true;
  const picture = new Image();
  /** @type {(isBroken: boolean) => void} */
  const arrive = (isBroken) => {
    [isLoading, shown, stage.picture] = [false, { frame, source, isBroken }, isBroken ? null : picture];
    draw();
  };
  picture.src = source;
  picture.decode().then(
    () => arrive(false),
    () => arrive(true),
  );
}

function draw() {
  const { clip, tracks } = bench;
  if (bench.path === null) return pause();
  loadPicture();
  if (shownStep !== bench.link({ frame: 0 })) {
    shownStep = bench.link({ frame: 0 });
    stage.zoomBy(0);
    pause();
  }

  // Pixel (0, 0) is the centre of the top-left pixel, so the picture begins half a pixel before it.
  if (clip?.width) stage.frame([-0.5, -0.5, clip.width, clip.height], true);
  else if (tracks && tracks !== framed) {
    framed = tracks;
    const { middle, extent } = tracks.bounds();
    stage.pivot = middle;
    stage.frame(extent, tracks.answer.isPicture);
  }
  stage.draw([...overlayOf(stage, shown.frame), ...guidesOf(stage, shown.frame)]);
  stage.element.classList.toggle("picking", bench.tool !== null);
  stage.element.dataset.frame = clip && !isLoading ? String(shown.frame) : "";

  const [first, end] = usedFrames();
  const outside = clip && (shown.frame < first || shown.frame >= end) ? "This frame is trimmed off" : "";
  const isEmpty = !clip?.width && !tracks && (bench.failure ?? bench.trackingFailure);
  const broken = shown.isBroken ? "This frame could not be loaded" : "";
  const lack = isEmpty ? "Nothing can be shown until the problem in the panel is solved" : broken;
  const rings = offeredCandidates()?.frame === shown.frame ? "Click the rings on the cable" : "";
  // The note lies where a root usually is, so it makes way for a tool.
  say(byId("stage-note"), lack || (bench.tool ? "" : bench.busy || outside || rings));
  byId("clock").textContent = clip
    ? `Frame ${shown.frame + 1} of ${clip.times.length}, ${clip.times[shown.frame]?.toFixed(3)} s`
    : "";
  button("play").textContent = playing ? "Pause" : "Play";

  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => bench.updateAddress(), addressPause);
}

function pause() {
  cancelAnimationFrame(playing);
  playing = 0;
}

/** Plays the part that is used in real time, leaving out frames that do not arrive in time. */
export function play() {
  const times = bench.clip?.times;
  const [first, end] = usedFrames();
  if (!times || playing) return;
  let frame = bench.frame >= first && bench.frame < end - 1 ? bench.frame : first;
  const offset = times[frame] - performance.now() / 1000;
  const tick = () => {
    while (frame < end - 1 && times[frame + 1] <= offset + performance.now() / 1000) frame++;
    playing = frame < end - 1 ? requestAnimationFrame(tick) : 0;
    if (frame !== bench.frame || !playing) bench.show(frame);
  };
  tick();
  draw();
}

/** @param {number} frame */
export function stopAt(frame) {
  pause();
  bench.show(frame);
}

/** @param {number[]} place Goes to the tool, unless the picture is still that of another frame. */
export function clickAt(place) {
  if (shown.frame === bench.frame) bench.tool?.take(place);
}

const togglePlay = () => (playing ? stopAt(bench.frame) : play());

/** @type {(factor: number, about?: number[]) => void} */
const zoom = (factor, about) => {
  const chosen = bench.step === "review" ? bench.tracks?.handle(bench.frame, bench.marker) : null;
  stage.zoomBy(factor, about ?? bench.tool?.cursor ?? chosen ?? undefined);
  draw();
};

/**
 * Calls back with each move of the pointer that is down, and once more when it is let go.
 * @param {PointerEvent} down
 * @param {(event: PointerEvent) => void} move
 * @param {(hasMoved: boolean) => void} [end]
 */
export function drag(down, move, end) {
  let hasMoved = false;
  stage.element.setPointerCapture(down.pointerId);
  stage.element.onpointermove = (event) => {
    hasMoved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > clickJitter;
    if (hasMoved && event.pointerId === down.pointerId) move(event);
  };
  stage.element.onlostpointercapture = () => {
    stage.element.onpointermove = stage.element.onlostpointercapture = null;
    end?.(hasMoved);
  };
}

/**
 * Gives keys their meanings, except where a control needs them itself.
 * @param {(key: string, event: KeyboardEvent) => (() => void) | undefined} actionOf Told the key in lower case.
 */
export function onKeys(actionOf) {
  addEventListener("keydown", (event) => {
    const target = event.target instanceof Element ? event.target : document.body;
    const presses = event.key === " " || event.key === "Enter";
    const isTaken =
      target.matches("input:not(#timeline input), select, .scroll") || (presses && target.matches("button, summary"));
    if (event.key === "Enter" && target.matches("a")) return;
    const isCommand = event.altKey || ((event.ctrlKey || event.metaKey) && event.key !== "z");
    const action =
      !stage.element.checkVisibility() || isTaken || isCommand ? undefined : actionOf(event.key.toLowerCase(), event);
    if (action) event.preventDefault();
    action?.();
  });
}

onKeys((key, { shiftKey }) => {
  if (bench.tool?.takesArrows && key.startsWith("arrow")) return undefined;
  const stride = shiftKey ? shiftFactor : 1;
  return {
    arrowleft: () => stopAt(bench.frame - stride),
    arrowright: () => stopAt(bench.frame + stride),
    home: () => stopAt(0),
    end: () => stopAt(Infinity),
    " ": togglePlay,
    "+": () => zoom(zoomStep),
    "=": () => zoom(zoomStep),
    "-": () => zoom(1 / zoomStep),
    0: () => zoom(0),
  }[key];
});

stage.element.addEventListener("pointerdown", (down) => {
  const isForOthers = down.target instanceof Element && down.target.closest("button, .movable, .candidate");
  if (down.button !== 0 || isForOthers || bench.tool?.isBox) return;
  let last = down;
  /** @type {(event: PointerEvent) => void} */
  const pan = (event) => {
    stage.pan(event.clientX - last.clientX, event.clientY - last.clientY);
    last = event;
    draw();
  };
  drag(down, pan, (hasMoved) => hasMoved || clickAt(stage.placeOf(down)));
});
/** @type {(event: WheelEvent) => void} */
const zoomByWheel = (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / wheelTurn), stage.placeOf(event));
};
stage.element.addEventListener("wheel", zoomByWheel, { passive: false });
button("zoom-in").onclick = () => zoom(zoomStep);
button("zoom-out").onclick = () => zoom(1 / zoomStep);
button("zoom-fit").onclick = () => zoom(0);
button("back").onclick = () => stopAt(bench.frame - 1);
button("forward").onclick = () => stopAt(bench.frame + 1);
button("play").onclick = togglePlay;
byId("timeline").addEventListener("input", pause);
new ResizeObserver(draw).observe(stage.element);
bench.watch(draw);
