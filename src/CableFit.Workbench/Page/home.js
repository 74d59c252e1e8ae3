import { call, failureOf } from "./api.js";
import { attach } from "./attaching.js";
import { bench } from "./bench.js";
import { drawComparison } from "./comparison.js";
import { button, byId, find, html, say } from "./dom.js";
import { resultCells, verdicts } from "./result-rows.js";
import { byName, chooseFiles, isPhoto, send, transfers } from "./transfer.js";
import { explained } from "./words.js";

/** @import { Experiment } from "./api.js" */

const problem = byId("drop-problem");
// A file for one of these belongs to a recording, and cannot begin an experiment.
const sideKeys = ["camera.calibration", "recording.times"];

/** @type {(path: string, step: string) => string} */
const linkTo = (path, step) => bench.link({ path, step, recording: 0, frame: 0 });

/** @returns {string[]} The experiments that are ticked for comparison. */
const ticked = () => JSON.parse(sessionStorage.getItem("compared") ?? "[]");

/**
 * @param {() => Promise<{path: string}>} create
 * @param {string} [step] To open it at.
 */
async function begin(create, step = "recording") {
  say(problem, "");
  try {
    location.hash = linkTo((await create()).path, step);
  } catch (error) {
    say(problem, explained(failureOf(error)));
    problem.scrollIntoView({ block: "nearest" });
  }
}

/** @type {(files: File[]) => Promise<{path: string}>} The first recording begins it, and the other files join it. */
async function experimentOf(files) {
  let lack = new Error("Pictures are no recording by themselves. For frames, copy their folder into the workbench's.");
  for (const file of byName(files.filter((one) => !isPhoto(one)))) {
    try {
      const made = await send("upload", {}, file);
      const others = files.filter((one) => one !== file);
      if (others.length) await attach({ path: made.path, recording: 0 }, others);
      return made;
    } catch (error) {
      if (!sideKeys.includes(failureOf(error).keys[0])) throw error;
      lack = new Error(failureOf(error).problem);
    }
  }
  throw lack;
}

/** @type {(files: File[]) => Promise<void>} */
export const beginWith = (files) => begin(() => experimentOf(files));

/** @type {(experiment: Experiment) => boolean} One that only lacks a key is not finished yet, which is no fault. */
const isFaulty = ({ failure }) => failure !== null && failure.fault !== "missing";

/** @type {(experiment: Experiment) => string} */
const statusOf = (experiment) => {
  if (experiment.isFitting) return "Fitting…";
  if (experiment.result) return verdicts[experiment.result.trust];
  if (isFaulty(experiment)) return "Cannot be read";
  return experiment.isModel ? "Not reduced yet" : "Not fitted yet";
};

/** @type {(experiment: Experiment) => string} */
const remarkOn = (experiment) => {
  if (experiment.failure && isFaulty(experiment)) return explained(experiment.failure);
  return experiment.result?.isCurrent === false ? "Changed since this result" : "";
};

/**
 * @param {Experiment} experiment
 * @param {() => void} compare
 * @returns {HTMLElement}
 */
function rowOf(experiment, compare) {
  const { path, name, result, isFitting } = experiment;
  const box = html("input", { type: "checkbox", "aria-label": `Compare ${name}` });
  [box.disabled, box.checked] = [!result, Boolean(result) && ticked().includes(path)];
  box.onchange = () => {
    sessionStorage.setItem(
      "compared",
      JSON.stringify([...ticked().filter((other) => other !== path), ...(box.checked ? [path] : [])]),
    );
    compare();
  };
  const firstStep = experiment.isModel ? "cable" : "recording";
  return html(
    "tr",
    {},
    html("td", {}, box),
    html(
      "th",
      { scope: "row" },
      html("a", { href: linkTo(path, result || isFitting ? "fit" : firstStep) }, name),
      html("small", {}, path),
    ),
    ...resultCells(result, statusOf(experiment), isFitting ? "" : (result?.trust ?? ""), remarkOn(experiment)),
  );
}

/** What the page shows. Drawing the same again would take a row from under the pointer. */
let shown = "";

export async function showHome() {
  try {
    /** @type {{folder: string, uploadLimit: number, experiments: Experiment[], recordings: string[]}} */
    const { folder, uploadLimit: limit, experiments, recordings } = await call("GET", "folder");
    if (shown === JSON.stringify([experiments, recordings])) return;
    shown = JSON.stringify([experiments, recordings]);
    transfers.limit = limit;
    byId("folder").textContent = folder;
    byId("limit").textContent = String(limit / 2 ** 30);
    const compare = () =>
      drawComparison(
        byId("comparison"),
        experiments.flatMap(({ name, path, result }) =>
          result && ticked().includes(path) ? [{ name, detail: path, result }] : [],
        ),
      );
    byId("experiments").hidden = experiments.length === 0;
    find("#experiments tbody", HTMLElement).replaceChildren(
      ...experiments.map((experiment) => rowOf(experiment, compare)),
    );
    compare();
    byId("recordings").hidden = recordings.length === 0;
    find("#recordings ul", HTMLElement).replaceChildren(
      ...recordings.map((recording) =>
        html(
          "li",
          {},
          Object.assign(html("button", { type: "button" }, recording), {
            onclick: () => begin(() => call("POST", "experiment", { recording })),
          }),
        ),
      ),
    );
  } catch (error) {
    say(problem, failureOf(error).problem);
  }
}

button("choose").onclick = () => chooseFiles(true, beginWith);
button("demo").onclick = () => begin(() => call("POST", "demo"));
button("new-model").onclick = () => begin(() => call("POST", "model"), "cable");
