import { find, html, svg } from "./dom.js";

/** @import { Result, Value } from "./api.js" */
/** @typedef {{name: string, detail: string, result: Result}} Compared */

/** @type {(section: HTMLElement, compared: Compared[]) => void} */
export function drawComparison(section, compared) {
  section.hidden = compared.length < 2;
  const kinds = new Map(compared.flatMap((one) => one.result.values).map((value) => [value.key, value]));
  find(":scope > div", HTMLElement, section).replaceChildren(
    ...[...kinds.values()].map((kind) => tableOf(kind, compared)),
  );
}

/**
 * One value across the results.
 * @param {Value} kind
 * @param {Compared[]} compared
 * @returns {HTMLElement}
 */
function tableOf(kind, compared) {
  const rows = compared.map((one) => ({
    ...one,
    value: one.result.values.find((value) => value.key === kind.key),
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
  const head = [kind.label, kind.unit || "Value", "95% interval"].map((text) => html("th", { scope: "col" }, text));
  const body = rows.map(({ name, detail, result, value }) =>
    html(
      "tr",
      {},
      html(
        "th",
        { scope: "row" },
        name,
        html(
          "small",
          {},
          [detail, `${result.links} links`, result.isCurrent ? "" : "changed since"].filter(Boolean).join(", "),
        ),
      ),
      html(
        "td",
        {},
        html("span", { class: `badge ${result.trust}` }),
        value ? (value.text ?? "not determined") : "not fitted",
      ),
      html("td", {}, value?.range ?? ""),
      html("td", {}, value?.text ? bar(value) : ""),
    ),
  );
  return html(
    "div",
    { class: "card" },
    html("table", {}, html("thead", {}, html("tr", {}, ...head, html("td"))), html("tbody", {}, ...body)),
  );
}
