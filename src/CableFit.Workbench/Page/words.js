// Messages in the page's words: a key is named as its field is labelled, and leads to that field.

import { html, say } from "./dom.js";
import { keyNamed, labelOf, massKeys, split, tableOf } from "./keys.js";

/** @import { Failure } from "./api.js" */

/** @type {[string | RegExp, string][]} What a message says to someone at a command line, and what it means here. */
const elsewhere = [
  [/ \(--[a-z-]+\)/g, ""],
  [" in doubtful-frames.jpg", " in the Review step"],
  ["See doubtful-frames.jpg", "See the Review step"],
  ["[fit.bounds]", "“Bounds for the fit”"],
  ["from fitted.toml", "from these values"],
  ["[[link]] tables", "rods"],
  [/--links:?/g, "“Links to keep”"],
  ["--pattern", "“Inner corners”"],
  [/ ?Name another folder with --out, or make/g, " Make"],
  [/, or name another folder with --out/g, ""],

  // A field stands for the place in the file. A line that cannot be read has no field, and keeps its number.
  [/(^|: )[^:]+\.toml(?:, line \d+)?: (?=“|[a-z_]+\.[a-z_])/g, "$1"],
];
// Perhaps one recording's own, and with the number of one value in a list, or with a value after an equals sign.
const dottedName = /(?<![\w./-])((?:recording\[\d+\]\.)?(?:[a-z_]+\.)+[a-z_]+)(?:\[(\d+)\]|=([\w-]+))?/g;

const keyAndChoice = /([a-z_.]+)( to | is | = )"([\w-]+)"/g;

/** @type {(whole: string, key: string, verb: string, value: string) => string} As the field's list has it. */
const asChosen = (whole, key, verb, value) => {
  const label = keyNamed(key)?.choices.find((choice) => choice.value === value)?.label;
  return label && !label.toLowerCase().startsWith(value) ? `${key}${verb}"${label}"` : whole;
};

/** @type {(message: string) => (string | {key: string, text: string})[]} */
function partsOf(message) {
  const text = elsewhere
    .reduce((words, [from, to]) => words.replaceAll(from, to), message)
    .replace(keyAndChoice, asChosen);
  const parts = [];
  let end = 0;
  for (const { 0: whole, 1: key, 2: item, 3: value, index } of text.matchAll(dottedName)) {
    if (!keyNamed(key)) continue;
    const { entry } = split(key);
    const after = [
      key === massKeys.perLength && " per metre",
      entry !== null && ` of recording ${entry + 1}`,
      item && ` (value ${item})`,
      value && ` to "${value}"`,
    ];
    parts.push(text.slice(end, index), { key, text: `“${labelOf(key)}”` }, after.filter(Boolean).join(""));
    end = index + whole.length;
  }
  return [...parts, text.slice(end)];
}

/** @type {(text: string) => string} */
export const capital = (text) => text[0].toUpperCase() + text.slice(1);

/** @type {(message: string) => string} */
export const plainly = (message) =>
  partsOf(message)
    .map((part) => (typeof part === "string" ? part : part.text))
    .join("");

/** @type {(key: string, text: string) => HTMLElement} */
export const linkToField = (key, text) => html("a", { href: "#", "data-reveal": key }, text);

/** @type {(message: string) => (Node | string)[]} The same with links. */
export const linked = (message) =>
  partsOf(message).map((part) => (typeof part === "string" ? part : linkToField(part.key, part.text)));

/**
 * A failure in the page's own words. An unknown key is corrected in the file, so there the keys keep their names.
 * @param {Failure} failure
 * @returns {string}
 */
export const explained = (failure) => (failure.fault === "unknown" ? failure.problem : plainly(failure.problem));

/** @type {(failure: Failure) => string} A key that is only missing needs no advice about files. */
export function messageOf({ fault, keys: [key = ""], entry, problem }) {
  if (fault !== "missing" || !keyNamed(key)) return problem;
  const where = entry === null ? "" : ` of ${tableOf(key)} ${entry + 1}`;
  return `${key === massKeys.perLength ? massKeys.whole : key}${where} is still needed.`;
}

/**
 * As say, with links to the fields that the message names.
 * @param {HTMLElement} note
 * @param {Failure | string | null | undefined} message
 * @param {string} [tone]
 */
export function tell(note, message, tone) {
  if (typeof message === "object" && message?.fault === "unknown") return say(note, message.problem, tone);
  const text = typeof message === "string" ? message : message && messageOf(message);
  const isNew = note.textContent !== plainly(text ?? "");
  say(note, plainly(text ?? ""), tone);
  if (isNew) note.replaceChildren(...linked(text ?? ""));
}

/** @type {(name: string, text: string | null, recordings: number) => string} One change, as a button says it. */
export function changeInWords(name, text, recordings) {
  const [key, { entry }] = [keyNamed(name), split(name)];
  const label = `“${labelOf(name)}”${entry !== null && recordings > 1 ? ` of recording ${entry + 1}` : ""}`;
  if (text === null) return `clear ${label}`;
  if (key?.kind === "keys") return `fit ${plainly(text)}`;
  const unit = key?.unit && /\d$/.test(text) ? ` ${key.unit}` : "";
  return `set ${label} to ${text}${unit}`;
}
