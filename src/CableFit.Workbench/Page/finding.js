// Going to a field: from a message that names it, or from a search.

import { bench } from "./bench.js";
import { all, byId, find, html } from "./dom.js";
import { field } from "./fields.js";
import { allKeys, labelOf, split, tableOf } from "./keys.js";
import { linkToField } from "./words.js";

// With more, a few more letters are quicker than reading.
const mostMatches = 8;

const search = find("#search", HTMLInputElement);

/** @param {string} name */
async function reveal(name) {
  const { key, entry } = split(name);
  const own = field(name) ?? field(key);
  const element = own?.element ?? all(`[data-key="${CSS.escape(key)}"]`)[0] ?? byId("rig-choices");
  const step = element.closest("[data-panel]")?.getAttribute("data-panel") ?? bench.step;
  await bench.goTo({ step, recording: (tableOf(key) === "recording" ? entry : null) ?? bench.recording });
  if (own) own.isAskedFor = true;
  bench.changed();
  for (let outer = element.parentElement; outer; outer = outer.parentElement) {
    if (outer instanceof HTMLDetailsElement) [outer.open, outer.hidden] = [true, false];
  }
  (own?.control.input ?? all("input, select, button", element)[0])?.focus({ preventScroll: true });
  element.scrollIntoView({ block: "center" });
}

addEventListener("click", (event) => {
  const key = event.target instanceof Element && event.target.closest("[data-reveal]")?.getAttribute("data-reveal");
  if (!key) return;
  event.preventDefault();
  void reveal(key);
});

search.oninput = () => {
  const words = search.value.toLowerCase().split(" ").filter(Boolean);
  /** @type {(text: string) => boolean} */
  const hasAll = (text) => words.length > 0 && words.every((word) => text.toLowerCase().includes(word));
  const matches = new Set([
    ...allKeys.filter((key) => hasAll(`${key.label} ${key.key}`)),
    ...allKeys.filter((key) => !key.about && hasAll(key.help)),
  ]);
  byId("matches").replaceChildren(
    ...[...matches]
      .slice(0, mostMatches)
      .map((key) => html("li", {}, linkToField(key.key, labelOf(key.key)), html("small", {}, key.key))),
    words.length && !matches.size ? html("li", {}, "No setting has such a name.") : "",
  );
};
