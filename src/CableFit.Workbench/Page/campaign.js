// Fitting every recording in the experiment's folder with its values, and comparing them.

import { call, failureOf } from "./api.js";
import { bench } from "./bench.js";
import { drawComparison } from "./comparison.js";
import { button, byId, counted, find, html, say } from "./dom.js";
import { resultCells, verdicts } from "./result-rows.js";
import { plainly, tell } from "./words.js";

/** @import { CampaignRun, CampaignState, Failure } from "./api.js" */

// Milliseconds between two questions while it runs. A fit takes seconds.
const pollPause = 500;

/** @type {CampaignState | null} */
let state = null;
/** @type {Failure | null} */
let refusal = null;
/** The experiment and its stamp, when the state was last asked for. */
let asked = "";
let [timer, round] = [0, 0];
/** @type {Set<string>} */
const unticked = new Set();

/** @type {(path: string) => string} */
const resultAddress = (path) =>
  `api/results/${path.split("/").map(encodeURIComponent).join("/")}#${document.documentElement.dataset.theme}`;

/** @param {() => Promise<unknown>} [first] */
async function ask(first) {
  clearTimeout(timer);
  const before = JSON.stringify([state, refusal]);
  const [own, { query }] = [++round, bench];
  try {
    await first?.();
    const answer = await call("GET", "campaign", query);
    if (own === round) [state, refusal] = [answer, null];
  } catch (error) {
    if (own === round) refusal = failureOf(error);
  }
  if (own !== round || bench.step !== "campaign") return;
  if (state?.running.length) timer = setTimeout(() => ask(), pollPause);
  if (before !== JSON.stringify([state, refusal])) draw();
}

/** @type {(run: CampaignRun) => string} */
const statusOf = ({ file, result, remark }) => {
  if (result) return verdicts[result.trust];
  if (remark) return "Failed";
  return state?.running.includes(file) ? "Fitting…" : "Not fitted yet";
};

/** @type {(run: CampaignRun) => HTMLElement} */
function rowOf(run) {
  const { file, result, remark, report } = run;
  const box = html("input", { type: "checkbox", "aria-label": `Fit ${file}` });
  [box.checked, box.disabled] = [!unticked.has(file), Boolean(state?.running.length)];
  box.onchange = () => (box.checked ? unticked.delete(file) : unticked.add(file));
  const name = result ? html("a", { href: resultAddress(report), target: "_blank", rel: "noopener" }, file) : file;
  return html(
    "tr",
    {},
    html("td", {}, box),
    html("th", { scope: "row" }, name),
    ...resultCells(result, statusOf(run), result?.trust ?? (remark && "none"), plainly(remark)),
  );
}

function draw() {
  const { running = [], campaign: { runs = [], summary = null } = {} } = state ?? {};
  const ended = runs.filter((run) => running.includes(run.file) && (run.result || run.remark)).length;
  const hadFocus = ["campaign-start", "campaign-cancel"].includes(document.activeElement?.id ?? "");
  button("campaign-start").hidden = running.length > 0;
  button("campaign-start").disabled = !state || !bench.experiment?.canFit;
  button("campaign-cancel").hidden = byId("campaign-progress").hidden = running.length === 0;
  if (hadFocus) button(running.length ? "campaign-cancel" : "campaign-start").focus();
  Object.assign(find("#campaign-progress progress", HTMLProgressElement), { max: running.length || 1, value: ended });
  say(byId("campaign-count"), `${ended} of ${counted(running.length, "recording")} done`);
  const stopped = state?.isCancelled ? "It was cancelled. Start it again to fit the rest." : null;
  const unfinished = bench.experiment?.canFit ? null : bench.experiment?.failure;
  tell(byId("campaign-note"), refusal ?? unfinished ?? state?.failure ?? stopped, "limited");
  find("#runs tbody", HTMLElement).replaceChildren(...runs.map(rowOf));
  byId("campaign-links").hidden = !summary;
  byId("summary").setAttribute("href", resultAddress(summary ?? ""));
  byId("summary-table").setAttribute("href", resultAddress(summary?.replace(/html$/, "csv") ?? ""));
  drawComparison(
    byId("run-comparison"),
    runs.flatMap(({ file, result }) => (result ? [{ name: file, detail: "", result }] : [])),
  );
}

button("campaign-start").onclick = () => {
  const files = state?.campaign.runs.map((run) => run.file).filter((file) => !unticked.has(file));
  void ask(() => bench.inTurn(() => call("POST", "campaign", bench.query, files)));
};
button("campaign-cancel").onclick = () => ask(() => call("DELETE", "campaign", bench.query));

bench.watch(() => {
  const wanted = bench.step === "campaign" && bench.experiment ? `${bench.path} ${bench.experiment.stamp}` : "";
  if (wanted === asked) return;
  [asked, state, refusal] = [wanted, null, null];
  round++;
  if (!bench.experiment) unticked.clear();
  draw();
  if (wanted) void ask();
});
