// What a table of results shows of each.

import { html } from "./dom.js";
import { valueText } from "./result.js";

/** @import { Result } from "./api.js" */

/** @type {Record<string, string>} */
export const verdicts = { good: "Good", limited: "Use with care", none: "Do not use" };

// More values than these would make a row too tall.
const valuesInARow = 4;

/** @type {(result: Result | null, status: string, tone: string, remark: string) => HTMLElement[]} */
export const resultCells = (result, status, tone, remark) => [
  html("td", {}, html("span", { class: `badge ${tone}` }, status), html("small", {}, remark)),
  html(
    "td",
    {},
    ...(result?.values ?? [])
      .slice(0, valuesInARow)
      .map((value) => html("div", {}, `${value.label}: `, html("b", {}, valueText(value)))),
  ),
  html("td", { class: "error" }, result?.error ?? ""),
];
