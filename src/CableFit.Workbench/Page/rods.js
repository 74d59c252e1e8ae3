// The fields of a chain of rigid rods, which has as many as the user adds.

import { bench } from "./bench.js";
import { button, byId, html } from "./dom.js";
import { Field } from "./field.js";
import { field, fields } from "./fields.js";
import { allKeys, nameOf } from "./keys.js";
import { changeUndoably } from "./undoable.js";

// Sums of lengths are rounded to this many digits, so that 0.1 and 0.2 give 0.3.
const sumDigits = 9;

const rodKeys = allKeys.filter((key) => key.key.startsWith("link."));
const list = byId("rod-list");

/** @type {(entry: number) => HTMLElement} */
function rodAt(entry) {
  const made = rodKeys.map((key) => new Field(key, nameOf({ key: key.key, entry })));
  for (const one of made) fields.set(one.names[0], Object.assign(one, { hint: "" }));
  return html("fieldset", {}, html("legend", {}, `Rod ${entry + 1}`), ...made.map((one) => one.element));
}

/** @returns {string} The distance of each rod's end from the root; empty unless all lengths are known. */
function rodEnds() {
  const lengths = [...list.children].map((_, entry) => bench.number(nameOf({ key: "link.length", entry })) ?? NaN);
  const ends = lengths.map((_, i) => lengths.slice(0, i + 1).reduce((sum, length) => sum + length));
  return ends.every(Number.isFinite) ? ends.map((end) => Number(end.toPrecision(sumDigits))).join(", ") : "";
}

button("rod-add").onclick = () => bench.change({ [`link[${list.children.length + 1}]`]: "new" });
button("rod-remove").onclick = () => changeUndoably({ [`link[${list.children.length}]`]: null }, "A rod was removed.");
button("rod-ends").onclick = () => field("markers.at").set(rodEnds());

bench.watch(() => {
  const [count, shown] = [bench.experiment?.rods ?? 0, list.children.length];
  for (let entry = shown; entry < count; entry++) list.append(rodAt(entry));
  for (let entry = shown - 1; entry >= count; entry--) {
    list.children[entry].remove();
    for (const key of rodKeys) fields.delete(nameOf({ key: key.key, entry }));
  }
  byId("rods").hidden = count === 0;
  button("rod-remove").disabled = count < 2;
  button("rod-ends").hidden = ["", bench.setting("markers.at")].includes(rodEnds());
  if (count > shown) bench.changed();
});
