import { call, failureOf, upload } from "./api.js";
import { bench } from "./bench.js";
import { drawComparison } from "./comparison.js";
import { button, byId, find, html, say } from "./dom.js";
import { explained } from "./words.js";

/** @import { Experiment } from "./api.js" */

const drop = byId("drop");
const picker = find("#file", HTMLInputElement);
const problem = byId("drop-problem");

/** @type {Record<string, string>} */
const verdicts = { good: "Good", limited: "Use with care", none: "Do not use" };

// More values than these would make a row too tall.
const valuesInARow = 4;
// Milliseconds between two looks at the folder while a fit runs.
const pollPause = 1000;
let uploadLimit = Infinity;
let timer = 0;

/** @type {(path: string, step: string) => string} */
const linkTo = (path, step) => bench.link({ path, step, recording: 0, frame: 0 });

/** @returns {string[]} The experiments that are ticked for comparison. */
const ticked = () => JSON.parse(sessionStorage.getItem("compared") ?? "[]");

/** @param {() => Promise<{path: string} | null>} create */
async function begin(create) {
  say(problem, "");
  try {
    const made = await create();
    if (made) location.hash = linkTo(made.path, "recording");
  } catch (error) {
    say(problem, explained(failureOf(error)));
    problem.scrollIntoView({ block: "nearest" });
  }
}

/** @param {File[]} files */
async function add(files) {
  const [file] = files;
  if (!file || !byId("upload").hidden) return;
  if (files.length > 1) return say(problem, "Drop one file at a time.");
  if (file.size > uploadLimit)
    return say(problem, `${file.name} is past the limit. Copy it into the folder yourself, and pick it from the list.`);
  const [bar, stop] = [find("#upload progress", HTMLProgressElement), new AbortController()];
  find("#upload button", HTMLButtonElement).onclick = () => stop.abort();
  [bar.value, byId("upload").hidden] = [0, false];
  await begin(() => upload(file, (share) => (bar.value = share), stop.signal));
  [picker.value, byId("upload").hidden] = ["", true];
}

/** @type {(experiment: Experiment) => boolean} One that only lacks a key is not finished yet, which is no fault. */
const isFaulty = ({ failure }) => failure !== null && failure.fault !== "missing";

/** @type {(experiment: Experiment) => string} */
const statusOf = (experiment) => {
  if (experiment.isFitting) return "Fitting…";
  if (experiment.result) return verdicts[experiment.result.trust];
  return isFaulty(experiment) ? "Cannot be read" : "Not fitted yet";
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
  const values = result?.values
    .slice(0, valuesInARow)
    .map((value) =>
      html(
        "div",
        {},
        `${value.label}: `,
        html("b", {}, value.text ? `${value.text}\u00a0${value.unit}` : "not determined"),
      ),
    );
  return html(
    "tr",
    {},
    html("td", {}, box),
    html(
      "th",
      { scope: "row" },
      html("a", { href: linkTo(path, result || isFitting ? "fit" : "recording") }, name),
      html("small", {}, path),
    ),
    html(
      "td",
      {},
      html("span", { class: `badge ${isFitting ? "" : (result?.trust ?? "")}` }, statusOf(experiment)),
      html("small", {}, remarkOn(experiment)),
    ),
    html("td", {}, ...(values ?? [])),
    html("td", {}, result?.error ?? ""),
  );
}

export async function showHome() {
  clearTimeout(timer);
  try {
    /** @type {{folder: string, uploadLimit: number, experiments: Experiment[], recordings: string[]}} */
    const { folder, uploadLimit: limit, experiments, recordings } = await call("GET", "folder");
    uploadLimit = limit;
    byId("folder").textContent = folder;
    byId("limit").textContent = String(limit / 2 ** 30);
    const compare = () => drawComparison(experiments.filter((one) => one.result && ticked().includes(one.path)));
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
    if (experiments.some((one) => one.isFitting))
      timer = setTimeout(() => bench.path === null && showHome(), pollPause);
  } catch (error) {
    say(problem, failureOf(error).problem);
  }
}

button("choose").onclick = () => picker.click();
button("demo").onclick = () => begin(() => call("POST", "demo"));
picker.onchange = () => add([...(picker.files ?? [])]);

// A file may be dropped anywhere, or the browser would open it in place of the workbench.
addEventListener("dragover", (event) => {
  event.preventDefault();
  drop.classList.add("over");
});
addEventListener("dragleave", () => drop.classList.remove("over"));
addEventListener("drop", (event) => {
  event.preventDefault();
  drop.classList.remove("over");
  if (!event.dataTransfer?.files.length) return;
  location.hash = "";
  void add([...event.dataTransfer.files]);
});
