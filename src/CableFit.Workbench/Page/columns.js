// Choosing a tracks file's markers, or saying what each of its columns is, from a preview of it.

import { bench } from "./bench.js";
import { button, byId, find, html } from "./dom.js";
import { field } from "./fields.js";

const roleLabels = { "-": "not used", t: "time", frame: "frame", x: "x", y: "y", z: "z" };
const axes = ["x", "y", "z"];

const columns = field("recording.columns");

/** @type {HTMLSelectElement[]} */
let choosers = [];
/** @type {unknown[]} What the preview was last drawn from. */
let drawn = [];

/** @returns {string[]} */
const listed = () =>
  bench
    .setting("recording.columns")
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);

/** @type {(items: string[]) => boolean} */
const areRoles = (items) => ["x1", "y1"].every((role) => items.includes(role));

/** @type {(markers: string[], isAfresh: boolean) => HTMLElement[]} Each ticked one has its place from the root. */
function boxesFor(markers, isAfresh) {
  // A name that a list would cut in two goes by its number.
  const names = markers.map((name, i) => (/[,;]/.test(name) ? String(i + 1) : name));
  const given = listed().filter((name) => names.includes(name));
  const chosen = given.length ? given : names;
  const taken = isAfresh ? [] : chosen;
  return names.map((name, i) => {
    const box = html("input", { type: "checkbox", id: `take-${i}` });
    box.checked = taken.includes(name);
    box.onchange = () => {
      const others = taken.filter((one) => one !== name);
      if (box.checked || others.length) columns.set((box.checked ? [...others, name] : others).join(", "));
      else box.checked = true;
    };
    const place = box.checked && given.length ? html("small", {}, `no. ${taken.indexOf(name) + 1}`) : "";
    return html("label", {}, box, markers[i], place);
  });
}

/** @param {string[]} pattern For the columns after the first, which is the time. */
function fill(pattern) {
  choosers.forEach((chooser, i) => (chooser.value = i ? pattern[(i - 1) % pattern.length] : "t"));
}

/** @param {string[][]} rows */
function drawRows(rows) {
  const given = listed();
  choosers = Array.from({ length: Math.max(0, ...rows.map((row) => row.length)) }, (_, i) =>
    html(
      "select",
      { "aria-label": `Column ${i + 1}` },
      ...Object.entries(roleLabels).map(([value, label]) => html("option", { value }, label)),
    ),
  );
  if (areRoles(given)) choosers.forEach((chooser, i) => (chooser.value = given[i]?.replace(/\d+$/, "") ?? "-"));
  else fill(axes.slice(0, 2));
  find("#roles table", HTMLElement).replaceChildren(
    html("thead", {}, html("tr", {}, ...choosers.map((chooser) => html("td", {}, chooser)))),
    html("tbody", {}, ...rows.map((row) => html("tr", {}, ...row.map((cell) => html("td", {}, cell))))),
  );
}

// The first x and the first y are one marker's, and so on.
function rolesText() {
  const roles = choosers.map((chooser) => chooser.value || "-");
  /** @type {(role: string, column: number) => number} */
  const numberOf = (role, column) => roles.slice(0, column + 1).filter((one) => one === role).length;
  return roles.map((role, column) => (axes.includes(role) ? role + numberOf(role, column) : role)).join(", ");
}

button("take-none").onclick = () =>
  find("#take div", HTMLElement).replaceChildren(...boxesFor(bench.table?.markers ?? [], true));
button("fill-plane").onclick = () => fill(axes.slice(0, 2));
button("fill-space").onclick = () => fill(axes);
button("use-roles").onclick = () => columns.set(rolesText());

bench.watch(() => {
  const { table } = bench;
  const from = [table, bench.setting("recording.columns")];
  if (from.every((part, i) => part === drawn[i])) return;
  drawn = from;
  const focused = document.activeElement?.id;
  const markers = areRoles(listed()) ? [] : (table?.markers ?? []);
  byId("take").hidden = markers.length === 0;
  find("#take div", HTMLElement).replaceChildren(...boxesFor(markers, false));
  if (focused?.startsWith("take-")) document.getElementById(focused)?.focus();
  byId("roles").hidden = !table?.rows.length;
  byId("roles").toggleAttribute("open", markers.length === 0);
  drawRows(table?.rows ?? []);
});
