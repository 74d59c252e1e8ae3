// Adding files to an experiment: recordings, and the files that its keys name.

import { call, failureOf } from "./api.js";
import { bench } from "./bench.js";
import { all, button, byId, html, say } from "./dom.js";
import { fields } from "./fields.js";
import { labelOf } from "./keys.js";
import { takePhotos } from "./lens-maker.js";
import { newsShownBy } from "./news.js";
import { byName, chooseFiles, isPhoto, send } from "./transfer.js";
import { explained } from "./words.js";

/** @import { Query } from "./api.js" */

const fileFields = [...fields.values()].filter((one) => one.key.kind === "file");

/** What became of the files for an experiment. */
export const report = newsShownBy((text, tone) => say(byId("attached"), text, tone));

/**
 * The server tells what each file is. One that is refused does not stop the others.
 * @param {Query} query The experiment, and the recording that a times file is for.
 * @param {File[]} files
 */
export async function attach(query, files) {
  const [told, refused] = /** @type {string[][]} */ ([[], []]);
  for (const file of byName(files.filter((one) => !isPhoto(one)))) {
    try {
      const { key, recording, file: name } = await send("attachment", query, file);
      told.push(
        `${name} is ${key === "recording.file" ? `recording ${recording + 1}` : `the ${labelOf(key).toLowerCase()}`}.`,
      );
    } catch (error) {
      refused.push(explained(failureOf(error)));
    }
  }
  report(query.path, [...refused, ...told].join(" "), refused.length ? "none" : "good");
  void bench.refresh();
  if (files.some(isPhoto)) await takePhotos(String(query.path), files.filter(isPhoto));
}

/** @type {(chooser: Element, names: string[]) => void} Keeps its first option, and the one that is chosen. */
function offer(chooser, names) {
  if (!(chooser instanceof HTMLSelectElement)) return;
  const chosen = chooser.value;
  const options = [...new Set([...names, chosen])].filter(Boolean).map((name) => html("option", { value: name }, name));
  chooser.replaceChildren(chooser.options[0], ...options);
  chooser.value = chosen;
}

/** What was open when the folder's files were last asked for. */
let listed = "";

/** @type {() => string} Changes with each step, and when a file is added. */
const openNow = () =>
  JSON.stringify([bench.path, bench.step, bench.files, fileFields.map(({ key }) => bench.setting(key.key))]);

async function offerFiles() {
  listed = openNow();
  /** @type {{recordings: string[], lenses: string[]} | null} */
  const files = await call("GET", "files", bench.query).catch(() => null);
  if (!files) return;
  for (const { key, control } of fileFields)
    offer(control.input, key.key.endsWith(".calibration") ? files.lenses : files.recordings);
  for (const chooser of all("[data-lists-recordings]")) offer(chooser, files.recordings);
}

for (const one of fileFields) {
  const choose = html("button", { type: "button", "aria-label": `Choose a file for ${one.key.label}` }, "Choose…");
  choose.onclick = () =>
    chooseFiles(false, async ([file]) => {
      one.forget();
      try {
        await send("attachment", { ...bench.query, key: one.key.key }, file);
      } catch (error) {
        one.refusal = explained(failureOf(error));
      }
      await bench.refresh();
    });
  one.note.before(choose);
}
button("add-files").onclick = () => chooseFiles(true, (files) => attach(bench.query, files));

bench.watch(() => {
  if (bench.experiment && listed !== openNow()) void offerFiles();
});
