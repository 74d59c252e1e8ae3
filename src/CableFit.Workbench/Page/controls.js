// The control for each kind of value.

import { html } from "./dom.js";
import { keyListFor } from "./key-list.js";
import { labelOf, massKeys } from "./keys.js";

/** @import { Key } from "./api.js" */

/**
 * @typedef {object} Control
 * @property {HTMLElement} input Takes the focus.
 * @property {HTMLElement[]} parts The whole of it, with its label and its unit.
 * @property {() => {key: string, text: string}} read As it goes into the file.
 * @property {(key: string, text: string) => void} show
 * @property {() => void} [reset] Forgets what was chosen for another experiment.
 */

/** @type {Record<string, string[] | undefined>} What a number in each SI unit may be typed in, the usual one first. */
const unitChoices = {
  m: ["m", "cm", "mm", "in", "ft"],
  kg: ["kg", "g", "lb", "oz"],
  "kg/m": ["kg/m", "g/m"],
  rad: ["deg", "rad"],
};
const numberAndUnit = /^([-+]?[\d.,]+(?:e[-+]?\d+)?) ?(.*)$/i;

/** @type {(key: Key, input: HTMLElement) => HTMLElement} */
const labelled = (key, input) => html("label", {}, labelOf(key.key), input);

/** @type {(key: Key) => Control} */
function textFor(key) {
  const input = html("input", { placeholder: key.default, autocomplete: "off" });
  if (key.kind === "whole") input.inputMode = "numeric";

  // An uncertainty may be a share, which has no unit.
  const unit = key.unit && !key.key.startsWith("uncertainty.") ? [html("span", { class: "unit" }, key.unit)] : [];
  return {
    input,
    parts: [labelled(key, input), ...unit],
    read: () => ({ key: key.key, text: input.value.trim() }),
    show: (_, text) => (input.value = text),
  };
}

/** @type {(key: Key, names: string[]) => Control} A plain number gets the chosen unit, unless that is the SI one. */
function quantityFor(key, names) {
  const units = [
    ...names.map((name) => ({ name, label: name, key: key.key, isSi: name === key.unit })),
    ...(key.key === massKeys.perLength ? ["kg", "g"] : []).map((name) => ({
      name,
      label: `${name} in all`,
      key: massKeys.whole,
      isSi: name === "kg",
    })),
  ];
  const input = html("input", { placeholder: key.default, autocomplete: "off" });

  // A phone's keys for decimals have no minus.
  if (key.unit !== "rad") input.inputMode = "decimal";
  const chooser = html(
    "select",
    { "aria-label": `Unit of ${labelOf(key.key).toLowerCase()}` },
    ...units.map((unit) => html("option", { value: unit.name }, unit.label)),
  );
  return {
    input,
    parts: [labelled(key, input), chooser],
    read() {
      const [typed, unit] = [input.value.trim(), units[chooser.selectedIndex]];
      const isPlain = numberAndUnit.exec(typed)?.[2] === "";
      return { key: unit.key, text: isPlain && !unit.isSi ? `${typed} ${unit.name}` : typed };
    },
    show(own, text) {
      const [, number, name] = numberAndUnit.exec(text) ?? [];
      const named = units.findIndex((unit) => unit.key === own && unit.name === name);
      if (text) chooser.selectedIndex = named >= 0 ? named : units.findIndex((unit) => unit.key === own && unit.isSi);
      input.value = named >= 0 ? number : text;
    },
    reset: () => (chooser.selectedIndex = 0),
  };
}

/** @type {(key: Key, choices: Key["choices"], otherwise: string) => Control} */
function choiceFor(key, choices, otherwise) {
  const input = html(
    "select",
    {},
    html("option", { value: "" }, otherwise),
    ...choices.filter(({ label }) => label !== otherwise).map(({ value, label }) => html("option", { value }, label)),
  );
  return {
    input,
    parts: [labelled(key, input)],
    read: () => ({ key: key.key, text: input.value }),
    show(_, text) {
      input.value = choices.find(({ value }) => value === text)?.label === otherwise ? "" : text;
      if (input.selectedIndex < 0) input.appendChild(html("option", { value: text }, text)).selected = true;
    },
  };
}

const yesOrNo = [
  { value: "true", label: "Yes" },
  { value: "false", label: "No" },
];

/** @type {(key: Key) => Control} A kind that is not known here is typed as text. */
export function controlFor(key) {
  const units = key.kind === "number" && !key.key.startsWith("uncertainty.") && unitChoices[key.unit];
  if (units) return quantityFor(key, units);
  if (key.kind === "choice") return choiceFor(key, key.choices, key.default);
  if (key.kind === "flag") return choiceFor(key, yesOrNo, "No");
  if (key.kind === "file") return choiceFor(key, [], "None");
  return key.kind === "keys" ? keyListFor(key) : textFor(key);
}
