import { address, call, failureOf } from "./api.js";
import { bench } from "./bench.js";
import { button, byId, find, html, polyline, say, svg } from "./dom.js";
import { fieldOf, fields } from "./fields.js";
import { refreshReplay } from "./sliders.js";
import { play } from "./viewer.js";
import { explained, plainly } from "./words.js";

/** @import { FitRun, Result } from "./api.js" */

// Milliseconds between two questions to the server: often enough for the curve to look alive.
const pollPause = 120;
// The plot of the error, in its own units. It has room for this many points before it is squeezed.
const plot = { left: 62, right: 320, width: 256, bottom: 120, height: 110, points: 40 };
// The remedies of these warnings are among the fields that are folded away.
const aboutTheModel = ["coarse-model", "not-determined", "poor-fit", "poor-prediction"];
const modelFields = "The root, the links and what to fit are in the Cable step, under “Mounting, markers and model”.";
/** @type {FitRun} */
const noRun = { isRunning: false, stage: "", errors: [], isCancelled: false, failure: null };

/** @type {FitRun | null} */
let run = null;
/** @type {string | null} The experiment that the run belongs to. */
let followed = null;
let shownResult = "";
/** @type {unknown} The state of the experiment for which the fitted cable was last asked. */
let replayTried;

/** @param {() => Promise<unknown>} [begin] */
async function follow(begin) {
  const { path, query } = bench;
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
  run = last;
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

/** @param {Result} result */
function drawResult(result) {
  const path = bench.path ?? "";
  say(byId("verdict"), result.verdict, result.trust);
  byId("values").replaceChildren(
    ...result.values.map((value) =>
      html(
        "div",
        { "data-key": value.key },
        html("dt", {}, value.label),
        html(
          "dd",
          {},
          html("b", {}, value.text ? `${value.text} ${value.unit}` : "not determined"),
          html("small", {}, `95%: ${value.range}`),
        ),
      ),
    ),
  );
  byId("warnings").replaceChildren(
    ...result.warnings.map((warning) => html("p", { class: "note limited" }, plainly(warning.message))),
    result.warnings.some(({ code }) => aboutTheModel.includes(code)) ? html("p", { class: "soft" }, modelFields) : "",
  );
  byId("report").setAttribute("href", address("report", { path }));
  byId("archive").setAttribute("href", address("archive", { path }));
  byId("files").replaceChildren(
    ...result.files.map((name) =>
      html("li", {}, html("a", { href: address("download", { path, name }), download: "" }, name)),
    ),
  );
}

/** @type {(message: string, culprit?: {element: HTMLElement}) => (Node | string)[]} With a link to its field. */
const withTheWayThere = (message, culprit) => {
  const step = culprit?.element.closest("section")?.dataset.panel;
  return [message, " ", step ? html("a", { href: bench.link({ step }) }, `Go to the ${step}`) : ""];
};

/** @returns {(Node | string)[]} What must be corrected before a fit; empty if nothing. */
function obstacle() {
  const mistyped = [...fields.values()].find((one) => one.refusal);
  if (mistyped) return withTheWayThere(mistyped.refusal, mistyped);
  const failure = bench.experiment?.canFit === false ? bench.experiment.failure : null;
  if (!failure) return [];
  const culprit = fieldOf(failure);
  const isOnlyMissing = culprit && failure.fault === "missing";
  return withTheWayThere(isOnlyMissing ? plainly(`${failure.keys[0]} is still needed.`) : explained(failure), culprit);
}

/** @returns {[string, string]} How things stand when a fit could be started, and the tone of that. */
function standing() {
  const result = bench.experiment?.result;
  if (run?.failure) return [explained(run.failure), "none"];
  if (run?.isCancelled)
    return [`The fit was cancelled.${result ? " The result below is the earlier one." : ""}`, "limited"];
  if (result?.isCurrent) return ["", "limited"];
  if (result)
    return ["The experiment has changed since this result was made. Fit again to bring it up to date.", "limited"];
  const purpose = "The fit finds the stiffness and damping that make a model swing as the cable did.";
  return [bench.experiment?.failure?.problem ?? `${purpose} It usually takes a few seconds.`, ""];
}

bench.watch(() => {
  const { experiment } = bench;
  if (followed !== bench.path) [followed, run] = [null, null];
  if (experiment?.isFitting && !run) return void follow();
  if (bench.step !== "fit") return;
  const result = experiment?.result;
  const isRunning = run?.isRunning ?? false;
  const hadFocus = [button("start"), button("cancel")].some((control) => control === document.activeElement);
  const [blocked, note] = [obstacle(), byId("fit-note")];
  const action = result ? "Fit again" : "Start the fit";
  say(button("start"), isRunning ? "" : action);
  button("start").disabled = !experiment || blocked.length > 0;
  button("start").classList.toggle("primary", !result?.isCurrent);
  button("cancel").hidden = byId("progress").hidden = !isRunning;
  if (hadFocus) button(isRunning ? "cancel" : "start").focus();

  if (isRunning) say(note, "");
  else if (blocked.length || run?.failure?.candidates) {
    const lost = run?.failure ? withTheWayThere(explained(run.failure), { element: byId("follow") }) : [];
    const fresh = html("p", {}, ...(blocked.length ? blocked : lost));
    if (note.textContent !== fresh.textContent) note.replaceChildren(...fresh.childNodes);
    [note.hidden, note.className] = [false, "note limited"];
  } else say(note, ...standing());
  byId("fit-stage").textContent = run?.stage ?? "";
  if (isRunning) drawProgress(run?.errors ?? []);
  byId("result").hidden = !result || isRunning;
  const key = result ? JSON.stringify([bench.query, result.made]) : "";
  if (result && (key !== shownResult || (!bench.replay && bench.experiment !== replayTried))) {
    [shownResult, replayTried] = [key, bench.experiment];
    drawResult(result);
    refreshReplay();
  }
});

button("start").onclick = () => follow(() => bench.inTurn(() => call("POST", "fit", bench.query)));
button("cancel").onclick = () => bench.inTurn(() => call("DELETE", "fit", bench.query));
