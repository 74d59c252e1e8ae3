import { byId, find, html, svg } from "./dom.js";

/** @import { Experiment, Value } from "./api.js" */

/** @param {Experiment[]} experiments Those that have results. */
export function drawComparison(experiments) {
  byId("comparison").hidden = experiments.length < 2;
  const kinds = new Map(experiments.flatMap((one) => one.result?.values ?? []).map((value) => [value.key, value]));
  find("#comparison > div", HTMLElement).replaceChildren(
    ...[...kinds.values()].map((kind) => tableOf(kind, experiments)),
  );
}

/**
 * One value across the experiments.
 * @param {Value} kind
 * @param {Experiment[]} experiments
 * @returns {HTMLElement}
 */
function tableOf(kind, experiments) {
  const rows = experiments.map((experiment) => ({
    experiment,
    value: experiment.result?.values.find((value) => value.key === kind.key),
  }));
  const known = rows.flatMap(({ value }) => (value?.text ? [value] : []));
  const [low, high] = [Math.min(...known.map((value) => value.low)), Math.max(...known.map((value) => value.high))];
  /** @type {(number: number) => string} */
  const across = (number) => `${high > low ? (100 * (number - low)) / (high - low) : 50}%`;
  /** @type {(value: Value) => SVGElement} */
  const bar = (value) =>
    svg(
      "svg",
      { "aria-hidden": "true" },
      svg("line", { x1: across(value.low), x2: across(value.high), y1: 11, y2: 11 }),
      svg("circle", { cx: across(value.value), cy: 11, r: 3 }),
    );
  const head = [kind.label, kind.unit, "95% interval", ""].map((text) => html("th", { scope: "col" }, text));
  const body = rows.map(({ experiment: { name, path, result }, value }) =>
    html(
      "tr",
      {},
      html(
        "th",
        { scope: "row" },
        name,
        html("small", {}, `${path}, ${result?.links} links${result?.isCurrent ? "" : ", changed since"}`),
      ),
      html(
        "td",
        {},
        html("span", { class: `badge ${result?.trust}` }),
        value ? (value.text ?? "not determined") : "not fitted",
      ),
      html("td", {}, value?.range ?? ""),
      html("td", {}, value?.text ? bar(value) : ""),
    ),
  );
  return html(
    "div",
    { class: "card scroll" },
    html("table", {}, html("thead", {}, html("tr", {}, ...head)), html("tbody", {}, ...body)),
  );
}
