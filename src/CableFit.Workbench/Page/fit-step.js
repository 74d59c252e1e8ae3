import { call, failureOf } from "./api.js";
import { bench } from "./bench.js";
import { button, byId, find, polyline, say, svg } from "./dom.js";
import { fields, namesOf } from "./fields.js";
import { startReducing } from "./reducing.js";
import { drawResult } from "./result.js";
import { refreshReplay } from "./sliders.js";
import { changeUndoably } from "./undoable.js";
import { play } from "./viewer.js";
import { linkToField, messageOf, tell } from "./words.js";

/** @import { Changes, FitRun } from "./api.js" */

// Milliseconds between two questions to the server: often enough for the curve to look alive.
const pollPause = 120;
// The plot of the error, in its own units. It has room for this many points before it is squeezed.
const plot = { left: 62, right: 320, width: 256, bottom: 120, height: 110, points: 40 };
/** @type {FitRun} */
const noRun = { isRunning: false, stage: "", errors: [], isCancelled: false, failure: null };

/** @type {FitRun | null} */
let run = null;
/** @type {string | null} The experiment that the run belongs to. */
let followed = null;
/** @type {unknown} The state of the experiment when it was last followed. */
let followedFrom;
let shownResult = "";
/** @type {unknown} The state of the experiment for which the fitted cable was last asked. */
let replayTried;

/** @param {() => Promise<unknown>} [begin] */
async function follow(begin) {
  const { path, query } = bench;
  followedFrom = bench.experiment;
  [followed, run] = [path, { ...noRun, isRunning: true, stage: "Starting" }];
  bench.changed();
  /** @type {FitRun | null} */
  let last = run;
  try {
    await begin?.();
    while (followed === path) {
      last = await call("GET", "fit", query);
      if (!last?.isRunning) break;
      if (followed === path) run = last;
      bench.changed();
      await new Promise((resolve) => setTimeout(resolve, pollPause));
    }
  } catch (error) {
    last = { ...noRun, failure: failureOf(error) };
  }
  if (followed !== path) return;
  await bench.refresh();
  [run, followedFrom] = [last, bench.experiment];
  bench.changed();
  const isDone = !last?.isCancelled && !last?.failure;
  if (isDone && bench.step === "fit" && !matchMedia("(prefers-reduced-motion)").matches) play();
}

/** @param {number[]} errors In metres. */
function drawProgress(errors) {
  const levels = errors.map((error) => Math.log10(1000 * error)).filter(Number.isFinite);
  const [low, high] = levels.length ? [Math.floor(Math.min(...levels)), Math.floor(Math.max(...levels)) + 1] : [0, 2];
  /** @type {(level: number) => number} */
  const height = (level) => plot.bottom - (plot.height * (level - low)) / (high - low);
  const pitch = plot.width / Math.max(plot.points, levels.length);
  const decades = Array.from({ length: high - low + 1 }, (_, i) => low + i);
  find("#progress svg", SVGSVGElement).replaceChildren(
    ...decades.flatMap((level) => [
      svg("path", { d: `M${plot.left} ${height(level)}H${plot.right}` }),
      svg("text", { x: 56, y: height(level) + 4, "text-anchor": "end" }, `${Number((10 ** level).toPrecision(1))} mm`),
    ]),
    svg("path", {
      class: "error",
      d: polyline(levels.map((level, i) => [plot.left + pitch * i, height(level)])),
    }),
  );
  byId("fit-error").textContent = levels.length ? `${Number((10 ** levels[levels.length - 1]).toPrecision(2))} mm` : "";
}

/** @returns {{message: string, key?: string} | null} What must be corrected before a fit, and where. */
function obstacle() {
  const mistyped = [...fields.values()].find((one) => one.refusal);
  if (mistyped) return { message: mistyped.refusal, key: mistyped.names[0] };
  const { canFit, canReduce, failure } = bench.experiment ?? {};
  if (canFit || canReduce || !bench.experiment) return null;
  if (failure) return { message: messageOf(failure), key: namesOf(failure)[0] };
  return { message: "A mechanism is not reduced. Add a recording to fit it, or run cablefit simulate on its file." };
}

/** @returns {{message: string, tone: string, key?: string}} How things stand when a fit could be started. */
function standing() {
  const { result, isModel, isMechanism, failure } = bench.experiment ?? {};
  if (run?.failure)
    return { message: messageOf(run.failure), tone: "none", key: run.failure.candidates ? "markers.kind" : undefined };
  if (run?.isCancelled)
    return { message: `It was cancelled.${result ? " The result below is the earlier one." : ""}`, tone: "limited" };
  const subject = isMechanism ? "mechanism" : "cable";
  const purpose = isModel
    ? "This finds the stiffness and damping with which a few links move as the many do."
    : `The fit finds the stiffness and damping that make a model swing as the ${subject} did.`;
  return { message: result ? "" : (failure?.problem ?? `${purpose} It usually takes a few seconds.`), tone: "" };
}

/** @type {(news: {message: string, tone?: string, key?: string}) => void} With a link to the field, if it has one. */
function drawNote({ message, tone = "limited", key = "" }) {
  tell(byId("fit-text"), message);
  Object.assign(byId("fit-note"), { hidden: !message, className: `note ${tone}` });
  const way = byId("fit-way");
  if (way.dataset.leadsTo !== key) way.replaceChildren(key ? linkToField(key, "Go to the field") : "");
  way.dataset.leadsTo = key;
}

const start = () =>
  follow(() => (bench.experiment?.isModel ? startReducing() : bench.inTurn(() => call("POST", "fit", bench.query))));

/** @type {(changes: Changes, done: string) => Promise<void>} */
async function applyAndFit(changes, done) {
  const { path } = bench;
  if ((await changeUndoably(changes, done)) && path === bench.path) await start();
}

bench.watch(() => {
  const { experiment } = bench;
  if (followed !== bench.path) [followed, run] = [null, null];

  // It may have been started in another tab.
  if (experiment?.isFitting && !run?.isRunning && experiment !== followedFrom) return void follow();
  if (bench.step !== "fit") return;
  const result = experiment?.result;
  const isRunning = run?.isRunning ?? false;
  const hadFocus = [button("start"), button("cancel")].some((control) => control === document.activeElement);
  const blocked = obstacle();
  const [again, first] = experiment?.isModel ? ["Reduce again", "Reduce"] : ["Fit again", "Start the fit"];
  const action = result ? again : first;
  say(button("start"), isRunning ? "" : action);
  button("start").disabled = !experiment || blocked !== null;
  button("start").classList.toggle("primary", !result?.isCurrent);
  button("cancel").hidden = byId("progress").hidden = !isRunning;
  if (hadFocus) button(isRunning ? "cancel" : "start").focus();

  drawNote(isRunning ? { message: "" } : (blocked ?? standing()));
  byId("outdated").hidden = result?.isCurrent !== false;
  byId("result").classList.toggle("outdated", result?.isCurrent === false);
  byId("fit-stage").textContent = run?.stage ?? "";
  if (isRunning) drawProgress(run?.errors ?? []);
  byId("result").hidden = !result || isRunning;
  const key = result ? JSON.stringify([bench.query, result.made]) : "";
  if (result) drawResult(result, applyAndFit);
  if (result && !experiment.isModel && (key !== shownResult || (!bench.replay && experiment !== replayTried))) {
    [shownResult, replayTried] = [key, experiment];
    refreshReplay();
  }
});

button("start").onclick = start;
button("cancel").onclick = () => bench.inTurn(() => call("DELETE", "fit", bench.query));
