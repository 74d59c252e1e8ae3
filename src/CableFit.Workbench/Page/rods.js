// The fields of a chain of rigid rods.

import { bench } from "./bench.js";
import { button, byId, html } from "./dom.js";
import { entriesOf, listEntries } from "./entries.js";
import { field } from "./fields.js";
import { nameOf } from "./keys.js";

// Sums of lengths are rounded to this many digits, so that 0.1 and 0.2 give 0.3.
const sumDigits = 9;

const list = byId("rod-list");

/** @returns {string} The distance of each rod's end from the root; empty unless all lengths are known. */
function rodEnds() {
  const lengths = [...list.children].map((_, entry) => bench.number(nameOf({ key: "link.length", entry })) ?? NaN);
  const ends = lengths.map((_, i) => lengths.slice(0, i + 1).reduce((sum, length) => sum + length));
  return ends.every(Number.isFinite) ? ends.map((end) => Number(end.toPrecision(sumDigits))).join(", ") : "";
}

listEntries("link", "rod", { list, add: button("rod-add"), remove: button("rod-remove") }, (made, entry) => {
  for (const one of made) one.hint = "";
  return html("fieldset", {}, html("legend", {}, `Rod ${entry + 1}`), ...made.map((one) => one.element));
});
button("rod-ends").onclick = () => field("markers.at").set(rodEnds());

bench.watch(() => {
  byId("rods").hidden = entriesOf("link") === 0;
  button("rod-remove").disabled = entriesOf("link") < 2;
  button("rod-ends").hidden = ["", bench.setting("markers.at")].includes(rodEnds());
});
