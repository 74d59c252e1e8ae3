// Saying that the recordings are several cameras' clips of one swing.
import { report } from "./attaching.js";
import { bench } from "./bench.js";
import { button, byId, find } from "./dom.js";
import { explained } from "./words.js";

/** @import { Changes } from "./api.js" */

const box = find("#one-swing input", HTMLInputElement);

// Any name will do, as long as the clips share it.
const swingName = "first";

/** @type {(recording: number, key: string) => string} */
const nameIn = (recording, key) => `recording[${recording + 1}].${key}`;

/** @param {Changes} changes */
async function apply(changes) {
  const failure = await bench.change(changes);
  if (failure) report(bench.path, explained(failure), "none");
}

box.onchange = () =>
  apply({
    ...Object.fromEntries(bench.files.map((_, i) => [nameIn(i, "swing"), box.checked ? swingName : null])),
    ...(box.checked && bench.setting("environment.dimensions") === "2" ? { "environment.dimensions": null } : {}),
  });

// Each clip needs a table of its own, for its own trim, clicks and corrections.
button("split-clips").onclick = () => {
  const [clips, lenses] = [bench.filesIn("recording.file"), bench.filesIn("recording.calibration")];
  const swing = bench.setting("recording.swing") || clips[0];
  const alike = ["rate", "capture_rate", "units", "columns", "up", "likelihood", "markers.color", "markers.kind"];
  const changes = clips.flatMap((clip, i) => {
    const recording = i ? bench.files.length + i - 1 : bench.recording;
    return [
      [nameIn(recording, "file"), clip],
      [nameIn(recording, "swing"), swing],
      [nameIn(recording, "calibration"), lenses[i] || null],
      ...alike.map((key) => [nameIn(recording, key), bench.setting(`recording.${key}`) || null]),
    ];
  });
  return apply(Object.fromEntries(changes));
};

/** @type {unknown} The state of the experiment that the box shows. */
let shown;

bench.watch(() => {
  const names = bench.files.map((_, i) => bench.setting(nameIn(i, "swing")));
  byId("one-swing").hidden = names.length < 2;
  if (shown !== bench.experiment) box.checked = names.every((name) => name && name === names[0]);
  shown = bench.experiment;
  byId("listed-clips").hidden = bench.filesIn("recording.file").length < 2;
});
