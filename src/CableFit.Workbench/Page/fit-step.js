import { address, asRefusal, call } from "./api.js";
import { bench } from "./bench.js";
import { button, byId, find, html, polyline, say, svg } from "./dom.js";
import { fieldOf, fields, plainly } from "./fields.js";
import { refreshReplay } from "./sliders.js";
import { play } from "./viewer.js";

/**
 * @import { Result } from "./api.js"
 * @typedef {{isRunning: boolean, stage: string, errors: number[], isCancelled: boolean, failure: {problem: string} | null}} Run
 */

/** @type {Run | null} */
let run = null;
/** @type {string | null} The experiment that the run belongs to. */
let followed = null;
let shownResult = "";
/** @type {unknown} The state of the experiment for which the fitted cable was last asked. */
let replayTried;

/** @param {() => Promise<unknown>} [begin] */
async function follow(begin) {
  const { path, query } = bench;
  [followed, run] = [path, { isRunning: true, stage: "Starting", errors: [], isCancelled: false, failure: null }];
  bench.changed();
  /** @type {Run | null} */
  let last = run;
  try {
    await begin?.();
    while (followed === path && (last = await call("GET", "fit", query))?.isRunning) {
      if (followed === path) run = last;
      bench.changed();
      await new Promise((resolve) => setTimeout(resolve, 120));
    }
  } catch (error) {
    last = { isRunning: false, stage: "", errors: [], isCancelled: false, failure: { problem: asRefusal(error).message } };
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
  const height = (level) => 120 - (110 * (level - low)) / (high - low);
  const decades = Array.from({ length: high - low + 1 }, (_, i) => low + i);
  find("#progress svg", SVGSVGElement).replaceChildren(
    ...decades.flatMap((level) => [
      svg("path", { d: `M62 ${height(level)}H320` }),
      svg("text", { x: 56, y: height(level) + 4, "text-anchor": "end" }, `${Number((10 ** level).toPrecision(1))} mm`),
    ]),
    svg("path", { class: "error", d: polyline(levels.map((level, i) => [62 + (256 * i) / Math.max(40, levels.length), height(level)])) }),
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
        html("dd", {}, html("b", {}, value.text ? `${value.text} ${value.unit}` : "not determined"), html("small", {}, `95%: ${value.range}`)),
      ),
    ),
  );
  byId("warnings").replaceChildren(...result.warnings.map((warning) => html("p", { class: "note limited" }, advised(warning.message))));
  byId("report").setAttribute("href", address("report", { path }));
  byId("archive").setAttribute("href", address("archive", { path }));
  byId("files").replaceChildren(...result.files.map((name) => html("li", {}, html("a", { href: address("download", { path, name }), download: "" }, name))));
}

/** @type {(message: string) => string} With a pointer to where its keys are set. */
const advised = (message) =>
  /\b(root\.type|cable\.links|fit\.free)\b/.test(message) ? `${message} These are under “Mounting, markers and model” in the Cable step.` : plainly(message);

/** @returns {(Node | string)[]} What must be mended before a fit, with the way there; empty if nothing. */
function obstacle() {
  const mistyped = [...fields.values()].find((one) => one.refusal);
  const message = mistyped?.refusal ?? (bench.experiment?.canFit === false ? bench.experiment.problem : null);
  if (!message) return [];
  const step = (mistyped ?? fieldOf(message))?.element.closest("section")?.dataset.panel;
  const missing = step && /\S+(?= is missing)/.exec(message);
  return [plainly(missing ? `${missing[0]} is still needed.` : message), " ", step ? html("a", { href: bench.link({ step }) }, `Go to the ${step}`) : ""];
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
  say(button("start"), isRunning ? "" : result ? "Fit again" : "Start the fit");
  button("start").disabled = !experiment || blocked.length > 0;
  button("start").classList.toggle("primary", !result?.isCurrent);
  button("cancel").hidden = byId("progress").hidden = !isRunning;
  if (hadFocus) button(isRunning ? "cancel" : "start").focus();

  if (isRunning) say(note, "");
  else if (blocked.length) {
    const fresh = html("p", {}, ...blocked);
    if (note.textContent !== fresh.textContent) note.replaceChildren(...fresh.childNodes);
    [note.hidden, note.className] = [false, "note limited"];
  } else if (run?.failure) say(note, plainly(run.failure.problem), "none");
  else if (run?.isCancelled) say(note, `The fit was cancelled.${result ? " The result below is the earlier one." : ""}`, "limited");
  else if (result) say(note, result.isCurrent ? "" : "The experiment has changed since this result was made. Fit again to bring it up to date.", "limited");
  else say(note, experiment?.problem ?? "The fit finds the stiffness and damping that make a model swing as the cable did. It usually takes a few seconds.", "");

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
