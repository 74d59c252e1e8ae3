// A field for every key: in its place on the page if it has one, and else under its group's heading.

import { bench } from "./bench.js";
import { all, byId, html } from "./dom.js";
import { Field } from "./field.js";
import { allKeys, entryTables, massKeys, nameOf, tableOf } from "./keys.js";
import { tell } from "./words.js";

/** @import { Failure, Key } from "./api.js" */

// The first screens say enough about these.
const withoutHint = [
  "cable.length",
  massKeys.perLength,
  "cable.tip_mass",
  "markers.count",
  "recording.from",
  "recording.to",
];

/** @type {Map<string, Field>} By their names. */
export const fields = new Map();
/** @type {Map<Field, Node>} Where each goes back to when it is no longer wanted elsewhere. */
const homes = new Map();
/** @type {Map<string, HTMLElement>} */
const groups = new Map(all("[data-group]").map((element) => [element.dataset.group ?? "", element]));

/** @type {(name: string) => Field} */
export const field = (name) => /** @type {Field} */ (fields.get(name === massKeys.whole ? massKeys.perLength : name));

/** @type {(heading: string) => HTMLElement} */
function groupNamed(heading) {
  const group = groups.get(heading) ?? byId("groups").appendChild(html("details", {}, html("summary", {}, heading)));
  groups.set(heading, group);
  return group;
}

/** @param {Key} key */
function add(key) {
  const made = new Field(key);
  const [place] = all(`[data-field="${key.key}"]`);
  const home = document.createComment(key.key);
  made.note.before(...(place?.children ?? []));
  made.hint = withoutHint.includes(key.key) ? "" : (place?.dataset.hint ?? made.hint);
  if (place) place.replaceWith(home, made.element);
  else groupNamed(key.group).append(home, made.element);
  fields.set(key.key, made);
  homes.set(made, home);
}

// Each rod or part has fields of its own, and a few keys have controls that do more than set them.
for (const key of allKeys.filter((one) => !entryTables.includes(tableOf(one.key))))
  if (key.key !== massKeys.whole && !all(`[data-key="${key.key}"]`).length) add(key);

/**
 * Gathers some fields in a place, and sends back those that were there.
 * @param {HTMLElement} place
 * @param {string[]} names
 */
export function gather(place, names) {
  const wanted = names.map(field);
  const present = [...homes.keys()].filter((one) => one.element.parentElement === place);
  const isDone = present.length === wanted.length && wanted.every((one) => present.includes(one));

  // A field must not jump away from someone who is typing in it.
  if (isDone || [...present, ...wanted].some((one) => one.element.matches(":focus-within"))) return;
  for (const one of present) homes.get(one)?.parentNode?.insertBefore(one.element, homes.get(one) ?? null);
  place.append(...wanted.map((one) => one.element));
}

/** @type {(failure: Failure) => string[]} Those of the fields that would put it right. */
export const namesOf = ({ keys, entry }) => keys.map((key) => (entry === null ? key : nameOf({ key, entry })));

/** @type {Field | undefined} */
let opened;

export function drawFields() {
  // A tracks file is read in the first step, and its fields are there.
  const isReadingTable = bench.step === "recording" && !bench.hasPictures;
  const failure = bench.failure ?? (isReadingTable ? bench.trackingFailure : null);
  const culprit = failure ? namesOf(failure).map(field).find(Boolean) : undefined;
  for (const one of fields.values()) one.draw(one === culprit);
  if (culprit !== opened) culprit?.element.closest("details")?.setAttribute("open", "");
  opened = culprit;
  tell(byId("problem"), failure);
}

/** What was typed a moment ago belongs to the experiment and the recording that are still open. */
export const saveFields = () => fields.forEach((one) => one.save());

addEventListener("pagehide", saveFields);
bench.watch(() => {
  drawFields();
  for (const element of all("[data-for]")) element.hidden = !element.dataset.for?.includes(bench.input ?? "footage");
  byId("bench").classList.toggle("of-mechanism", Boolean(bench.experiment?.isMechanism));
});
