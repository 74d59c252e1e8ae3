import { bench } from "./bench.js";
import { byId, cleared, find } from "./dom.js";

const element = byId("timeline");
const canvas = find("canvas", HTMLCanvasElement, element);
const slider = find("input", HTMLInputElement, element);

/** @type {Record<string, string>} */
const colors = { gap: "#e5484d", jump: "#f0a500", fixed: "#22a559" };
const shades = { trimmed: "#7f8b9655", chosenRow: "#3f9fe055", rows: ["#7f8b961c", "#7f8b9600"] };
// In pixels. A mark is at least this large, so that one frame of many can be seen.
const leastMark = { width: 5, height: 2 };
// Seconds. A frame this near a trim is on it, but for rounding.
const timeRounding = 1e-6;

/** @type {unknown[]} What the canvas was last drawn from. */
let drawn = [];

/** @returns {number[]} The first frame that is used, and the one after the last. */
export function usedFrames() {
  const times = bench.clip?.times ?? [];
  const [from, to] = [bench.number("recording.from") ?? -Infinity, bench.number("recording.to") ?? Infinity];
  const before = times.filter((time) => time < from - timeRounding).length;
  const after = times.filter((time) => time > to + timeRounding).length;
  return [before, times.length - after];
}

// A row for each marker, root on top, and the trimmed ends shaded.
function draw() {
  const tracks = bench.step === "review" ? bench.tracks : null;
  const frames = bench.clip?.times.length ?? 1;
  element.classList.toggle("tall", bench.step === "review");
  byId("legend").hidden = !tracks;
  slider.max = String(frames - 1);
  slider.valueAsNumber = bench.frame;
  const from = [
    tracks,
    tracks?.revision,
    tracks && bench.marker,
    bench.clip,
    bench.experiment,
    canvas.clientWidth,
    canvas.clientHeight,
  ];
  if (from.every((part, i) => part === drawn[i])) return;
  drawn = from;

  const context = cleared(canvas);
  const { clientWidth: width, clientHeight: height } = canvas;
  const pitch = (width - 3) / Math.max(1, frames - 1);
  /** @type {(frame: number) => number} */
  const left = (frame) => 1.5 + pitch * (frame - 0.5);
  const [first, end] = usedFrames();
  context.fillStyle = shades.trimmed;
  if (first > 0) context.fillRect(0, 0, left(first), height);
  if (bench.clip && end < frames) context.fillRect(left(end), 0, width, height);
  if (!tracks) return;
  const row = height / tracks.markers;
  for (let marker = 0; marker < tracks.markers; marker++) {
    context.fillStyle = marker === bench.marker ? shades.chosenRow : shades.rows[marker % 2];
    context.fillRect(left(first), marker * row, pitch * (end - first), row);
  }
  const mark = { width: Math.max(leastMark.width, pitch), height: Math.max(leastMark.height, row) };
  for (const { frame, marker, state } of tracks.flagged()) {
    context.fillStyle = colors[state];
    context.fillRect(left(frame) - (mark.width - pitch) / 2, marker * row, mark.width, mark.height);
  }
}

slider.oninput = () => bench.show(slider.valueAsNumber);
new ResizeObserver(draw).observe(element);
bench.watch(draw);
