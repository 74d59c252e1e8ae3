// The fields of a mechanism's bodies, joints, points and springs.

import { bench } from "./bench.js";
import { byId, html } from "./dom.js";
import { entriesOf, listEntries } from "./entries.js";
import { partTables } from "./keys.js";
import { hasMechanism } from "./rigs.js";
import { capital } from "./words.js";

/** @import { Field } from "./field.js" */

// The others are folded away.
const oftenNeeded = [
  ...["body.name", "body.mass", "body.center", "body.inertia"],
  ...["joint.type", "joint.bodies", "joint.at", "joint.axis"],
  ...["point.body", "point.at"],
  ...["spring.bodies", "spring.from", "spring.to", "spring.stiffness"],
];

/** @type {(table: string, made: Field[], entry: number) => HTMLElement} */
function partOf(table, made, entry) {
  /** @type {(isOften: boolean) => HTMLElement[]} */
  const elements = (isOften) =>
    made.filter((one) => oftenNeeded.includes(one.key.key) === isOften).map((one) => one.element);
  return html(
    "fieldset",
    {},
    html("legend", {}, `${capital(table)} ${entry + 1}`),
    ...elements(true),
    html("details", {}, html("summary", {}, `More about ${table} ${entry + 1}`), ...elements(false)),
  );
}

for (const table of partTables) {
  const list = html("div", { class: "stack" });
  const add = html("button", { type: "button" }, `Add a ${table}`);
  const remove = html("button", { type: "button" }, `Remove the last ${table}`);
  byId("parts").append(list, html("div", { class: "row" }, add, remove));
  listEntries(table, table, { list, add, remove }, (made, entry) => partOf(table, made, entry));
  bench.watch(() => (list.hidden = remove.hidden = entriesOf(table) === 0));
}

bench.watch(() => (byId("parts").hidden = !hasMechanism()));
