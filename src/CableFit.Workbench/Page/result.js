// A result's verdict, values, warnings and files.

import { address } from "./api.js";
import { bench } from "./bench.js";
import { byId, html } from "./dom.js";
import { capital, changeInWords, linked, tell } from "./words.js";

/** @import { Changes, Result, Value } from "./api.js" */
/** @typedef {(changes: Changes, done: string) => unknown} Apply */

let shown = "";

/** @type {(value: Value) => string} */
export const valueText = (value) => (value.text ? `${value.text}\u00a0${value.unit}` : "not determined");

/** @type {(changes: Changes, apply: Apply) => HTMLElement[]} None if all of it is so already. */
function buttonFor(changes, apply) {
  const words = Object.entries(changes)
    .filter(([name, text]) => (text ?? "") !== bench.setting(name))
    .map(([name, text]) => changeInWords(name, text, bench.files.length))
    .join(", ");
  const remedy = html("button", { type: "button", class: "remedy" }, capital(`${words}, and fit again`));
  remedy.onclick = () => apply(changes, `Done: ${words}.`);
  return words ? [remedy] : [];
}

/**
 * @param {Result} result
 * @param {Apply} apply Makes a change that a warning suggests.
 */
export function drawResult(result, apply) {
  const path = bench.path ?? "";
  byId("report").setAttribute("href", `${address("report", { path })}#${document.documentElement.dataset.theme}`);
  const key = JSON.stringify([path, result.made, result.isCurrent]);
  if (key === shown) return;
  shown = key;
  tell(byId("verdict"), result.verdict, result.trust);
  byId("values").replaceChildren(
    ...result.values.map((value) =>
      html(
        "div",
        { "data-key": value.key },
        html("dt", {}, value.label),
        html("dd", {}, html("b", {}, valueText(value)), html("small", {}, `95%: ${value.range}`)),
      ),
    ),
  );

  // What was suggested for other numbers may be wrong for these.
  byId("warnings").replaceChildren(
    ...result.warnings.map(({ message, suggestions }) =>
      html(
        "div",
        { class: "note limited" },
        html("p", {}, ...linked(message)),
        ...(result.isCurrent ? suggestions.flatMap((changes) => buttonFor(changes, apply)) : []),
      ),
    ),
  );
  byId("archive").setAttribute("href", address("archive", { path }));
  byId("files").replaceChildren(
    ...result.files.map((name) =>
      html("li", {}, html("a", { href: address("download", { path, name }), download: "" }, name)),
    ),
  );
}
