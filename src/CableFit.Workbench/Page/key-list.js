// The control for a list of the values that a fit finds.

import { html } from "./dom.js";
import { allKeys } from "./keys.js";

/** @import { Key } from "./api.js" */
/** @import { Control } from "./controls.js" */

const alwaysFitted = ["cable.bending_stiffness", "cable.bending_damping"];
// Neither has an effect without the other.
const friction = ["cable.friction_moment", "cable.stick_stiffness"];
// The others are folded away.
const often = [...alwaysFitted, ...friction, "root.damping", "cable.drag", "cable.rest_curvature", "load.offset"];

/** @type {(key: Key) => Control} A key with a default has a box for leaving the choice to the fit. */
export function keyListFor(key) {
  const auto = html("input", { type: "checkbox" });
  const choices = allKeys
    .filter((one) => one.canBeFitted)
    .map((one) => {
      const box = html("input", { type: "checkbox" });
      return { name: one.key, box, label: html("label", {}, box, one.label) };
    });
  for (const { name, box } of choices)
    box.oninput = () => {
      auto.checked = false;
      for (const other of choices)
        if (friction.includes(name) && friction.includes(other.name)) other.box.checked = box.checked;
    };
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
      const listed = auto.checked ? alwaysFitted : text.split(",").map((name) => name.trim());
      for (const { name, box } of choices) box.checked = listed.includes(name);
      others.open ||= listed.some((name) => name && !often.includes(name));
    },
  };
}
