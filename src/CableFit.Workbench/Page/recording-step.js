import { bench } from "./bench.js";
import { button, byId } from "./dom.js";
import { field } from "./fields.js";
import { usedFrames } from "./timeline.js";

// Rounded outwards, so that the frame itself is kept.
/** @type {(round: (value: number) => number) => string} */
const now = (round) => String(round(1e4 * (bench.clip?.times[bench.frame] ?? 0)) / 1e4);

button("trim-from").onclick = () => field("recording.from").set(now(Math.floor));
button("trim-to").onclick = () => field("recording.to").set(now(Math.ceil));

bench.watch(() => {
  const { clip } = bench;
  const [first, end] = usedFrames();
  const rows = clip?.width ? "frames" : "rows";
  const duration = clip ? clip.times[clip.times.length - 1] - clip.times[0] : 0;
  byId("facts").textContent = [
    bench.experiment?.isModel ? "This experiment has no recording yet." : `${bench.setting("recording.file")}:`,
    clip?.width ? `${clip.width} × ${clip.height} pixels,` : "",
    clip ? `${clip.times.length} ${rows} in ${duration.toFixed(2)}\u00a0s.` : "",
    clip && end - first < clip.times.length ? `${end - first} ${rows} are used.` : "",
  ].join(" ");
  button("trim-from").disabled = button("trim-to").disabled = !clip;
});
