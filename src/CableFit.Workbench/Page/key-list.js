// The control for a list of the values that a fit finds.

import { bench } from "./bench.js";
import { html } from "./dom.js";
import { allKeys, partTables, tableOf } from "./keys.js";

/** @import { Key } from "./api.js" */
/** @import { Control } from "./controls.js" */
/** @typedef {{name: string, key?: Key, box: HTMLInputElement, label: HTMLElement}} Choice */

const alwaysFitted = ["cable.bending_stiffness", "cable.bending_damping"];
// Neither has an effect without the other.
const friction = ["cable.friction_moment", "cable.stick_stiffness"];
// The others are folded away.
const often = [
  ...alwaysFitted,
  ...friction,
  ...["root.damping", "cable.drag", "cable.rest_curvature", "load.offset"],
  ...["body.mass", "body.center", "body.inertia", "joint.stiffness", "joint.damping", "joint.friction"],
];

/** @type {(key: Key) => boolean} Whether the open experiment could fit it. */
const suits = (key) => (bench.experiment?.isMechanism ? key.suitsMechanism : !partTables.includes(tableOf(key.key)));

/** @type {(key: Key) => Control} A key with a default has a box for leaving the choice to the fit. */
export function keyListFor(key) {
  const auto = html("input", { type: "checkbox" });
  /** @type {(name: string, text: string, key?: Key) => Choice} */
  const choiceOf = (name, text, key) => {
    const box = html("input", { type: "checkbox" });
    box.oninput = () => {
      auto.checked = false;
      for (const other of choices)
        if (friction.includes(name) && friction.includes(other.name)) other.box.checked = box.checked;
    };
    return { name, key, box, label: html("label", {}, box, text) };
  };
  const choices = allKeys.filter((one) => one.canBeFitted).map((one) => choiceOf(one.key, one.label, one));
  /** @type {(isOften: boolean) => HTMLElement[]} */
  const labels = (isOften) => choices.filter(({ name }) => often.includes(name) === isOften).map(({ label }) => label);
  const others = html("details", {}, html("summary", {}, "Other values"), ...labels(false));
  const input = html(
    "fieldset",
    { tabindex: -1 },
    html("legend", {}, key.label),
    key.default ? html("label", {}, auto, key.default) : "",
    ...labels(true),
    others,
  );
  return {
    input,
    parts: [input],
    read() {
      const ticked = choices.filter(({ box }) => box.checked && !auto.checked);
      return { key: key.key, text: ticked.map(({ name }) => name).join(", ") };
    },
    show(_, text) {
      auto.checked = Boolean(key.default) && ["", "auto"].includes(text);
      const usual = bench.experiment?.isMechanism ? [] : alwaysFitted;
      const listed = auto.checked ? usual : text.split(/\s*,\s*/).filter(Boolean);

      // One value of a list, such as link[2].mass, gets a box when the file names it.
      for (const name of listed.filter((one) => !choices.some((choice) => choice.name === one))) {
        choices.push(choiceOf(name, name));
        others.append(choices[choices.length - 1].label);
      }
      for (const choice of choices) {
        choice.box.checked = listed.includes(choice.name);
        choice.label.hidden = !choice.box.checked && !(choice.key && suits(choice.key));
      }
      others.open ||= listed.some((name) => !often.includes(name));
    },
  };
}
