// The experiment's recordings: going from one to another, adding one and removing one.

import { report } from "./attaching.js";
import { bench } from "./bench.js";
import { button, byId, find, html } from "./dom.js";
import { keyNamed } from "./keys.js";
import { changeUndoably } from "./undoable.js";
import { explained } from "./words.js";

const which = find("#which select", HTMLSelectElement);
const adder = find("#add-listed", HTMLSelectElement);

/** @type {(recording: number) => Promise<void>} */
const goTo = (recording) => bench.goTo({ recording, frame: 0 });

which.onchange = () => goTo(which.selectedIndex);
adder.onchange = async () => {
  const [file, entry] = [adder.value, bench.files.length];
  adder.value = "";
  const failure = file ? await bench.change({ [`recording[${entry + 1}].file`]: file }) : null;
  if (failure) return report(bench.path, explained(failure), "none");
  await bench.reread();
  await goTo(Math.max(0, bench.files.length - 1));
};
button("remove-recording").onclick = async () => {
  const { recording, files } = bench;

  // The last one's number is about to be nobody's.
  if (recording === files.length - 1) await goTo(recording - 1);
  const done = `${files[recording]} is no longer in the experiment. The file is kept.`;
  await changeUndoably({ [`recording[${recording + 1}]`]: null }, done);
};

/** @type {unknown} The state of the experiment that the list shows. */
let shown;

bench.watch(() => {
  const { files, experiment } = bench;
  byId("which").hidden = files.length < 2 || bench.step === "campaign";
  byId("one-of-several").hidden = files.length < 2 && !bench.setting("recording.use");
  button("remove-recording").hidden = byId("shared").hidden = files.length < 2;
  if (shown !== experiment) {
    const labels = files.map((file, i) =>
      bench.setting(`recording[${i + 1}].use`) === "check" ? `${file} (check)` : file,
    );
    if (labels.join() !== [...which.options].map((option) => option.text).join())
      which.replaceChildren(...labels.map((label) => html("option", {}, label)));
    const hasOwn = experiment?.settings.some(({ key }) => keyNamed(key)?.group === byId("own-others").dataset.group);
    byId("own").hidden = files.length < 2 && !hasOwn;
  }
  shown = experiment;

  // Another tab may have removed it.
  if (files.length && bench.recording >= files.length) void goTo(0);
  which.selectedIndex = bench.recording;
});
