import { bench } from "./bench.js";
import { all, byId, find, html, say } from "./dom.js";

import { explained } from "./words.js";

/** @import { Failure } from "./api.js" */

// Milliseconds. Longer than the pause between two keys, so that half a number is not saved.
const typingPause = 400;
// A message begins with the file, the line and the key. Beside its field it needs none of them.
const placeInFile = /^.*?, line \d+: (?:[\w.]+: )?/;

/** One key of the experiment, as a control with its unit. It is checked and saved as it is typed. */
class Field {
  refusal = "";
  /** @type {{text: string, tone: string} | null} Said when there is no refusal. */ remark = null;
  /** Rises with each keystroke; the field follows the file only when all are saved. */
  #typed = 0;
  #sent = 0;
  #saved = 0;
  /** @type {unknown} The state of the experiment that it last showed, or that was there before it was saved. */ stale;
  #timer = 0;
  #owner = "";

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    this.key = element.dataset.key ?? "";
    this.control = /** @type {HTMLInputElement | HTMLSelectElement} */ (element.querySelector("label > *"));
    /** @type {HTMLSelectElement | null} */
    this.unit = element.querySelector(":scope > select");
    this.note = element.appendChild(html("small", { id: `note-${this.key}`, "aria-live": "polite" }));
    this.control.setAttribute("aria-describedby", this.note.id);
    this.control.setAttribute("autocomplete", "off");
    this.keys = [
      ...new Set([this.key, ...[...(this.unit?.options ?? [])].map((option) => option.dataset.key ?? this.key)]),
    ];
    element.oninput = () => {
      this.#typed++;
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.save(), typingPause);
      bench.changed();
    };
    element.onchange = () => this.save();
    addEventListener("pagehide", () => this.save());
  }

  /** @returns {string} As it goes into the file. A plain number gets the chosen unit, unless that is the SI one. */
  get text() {
    const typed = this.control.value.trim();
    const isSi = ["m", "kg", "kg/m"].includes(this.unit?.value ?? "m");
    return /^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(typed) && !isSi ? `${typed} ${this.unit?.value}` : typed;
  }

  /** @param {string} text */
  set(text) {
    this.control.value = text;
    this.#typed++;
    void this.save();
  }

  async save() {
    const typed = this.#typed;
    if (typed === this.#sent) return;
    this.#sent = typed;
    clearTimeout(this.#timer);
    const key = this.unit?.selectedOptions[0]?.dataset.key ?? this.key;
    const removal = Object.fromEntries(this.keys.map((own) => [own, null]));
    const failure = await bench.change(this.text ? { [key]: this.text } : removal);
    if (typed !== this.#typed) return;
    this.refusal = failure ? explained(failure, failure.problem.replace(placeInFile, "")) : "";
    [this.#saved, this.stale] = [typed, bench.experiment];
    bench.changed();
  }

  draw() {
    const owner = JSON.stringify(bench.query);
    if (owner !== this.#owner) {
      this.#owner = owner;
      this.#sent = this.#saved = this.#typed;
      this.refusal = "";
      this.stale = undefined;
    }
    if (this.#typed === this.#saved && !this.refusal && this.stale !== bench.experiment) this.#follow();
    const refusal = this.refusal;
    this.control.ariaInvalid = String(Boolean(refusal));
    this.note.className = refusal ? "none" : (this.remark?.tone ?? "");
    const text = refusal || (this.remark?.text ?? this.element.dataset.hint ?? "");
    if (this.note.textContent !== text) this.note.textContent = text;
  }

  // Shows what the file has, which a text editor may have changed.
  #follow() {
    this.stale = bench.experiment;
    const key = this.keys.find(bench.setting) ?? this.key;
    if (document.activeElement === this.control && this.control.value && bench.experiment) return;
    const text = bench.setting(key);
    const [, number, unit] = /^([-+]?[\d.,]+(?:e[-+]?\d+)?) ?(.*)$/i.exec(text) ?? [];
    const options = [...(this.unit?.options ?? [])].filter((option) => (option.dataset.key ?? this.key) === key);
    const option = unit ? options.find((one) => one.value === unit) : null;
    if (text && options.length) (option ?? options[0]).selected = true;
    this.control.value = option ? number : text;
    if (this.control instanceof HTMLSelectElement && this.control.selectedIndex < 0)
      this.control.appendChild(html("option", {}, text)).selected = true;
  }
}

export const fields = new Map(
  all(".field[data-key]").map((element) => [element.dataset.key ?? "", new Field(element)]),
);

/** @type {(key: string) => Field} */
export const field = (key) => /** @type {Field} */ (fields.get(key));

/** @type {(failure: Failure) => Field | undefined} The first field that would put it right. */
export const fieldOf = (failure) =>
  failure.keys.flatMap((key) => [...fields.values()].filter((one) => one.keys.includes(key)))[0];

export function drawFields() {
  // A tracks file is read in the first step, and its fields are there.
  const isReadingTable = bench.step === "recording" && !bench.hasPictures;
  const failure = bench.failure ?? (isReadingTable ? bench.trackingFailure : null);
  const culprit = failure ? fieldOf(failure) : undefined;
  for (const one of fields.values()) one.draw();
  culprit?.element.closest("details")?.setAttribute("open", "");
  if (culprit) culprit.control.ariaInvalid = "true";
  say(byId("problem"), failure && explained(failure));
}

const which = find("#which select", HTMLSelectElement);
which.onchange = () => (location.hash = bench.link({ recording: which.selectedIndex, frame: 0 }));
bench.watch(() => {
  drawFields();
  for (const element of all("[data-for]"))
    element.hidden = bench.clip !== null && (element.dataset.for === "footage") !== bench.hasPictures;
  const { files } = bench;
  byId("which").hidden = byId("own").hidden = files.length < 2;
  if (files.join() !== [...which.options].map((option) => option.text).join())
    which.replaceChildren(...files.map((file) => html("option", {}, file)));
  which.selectedIndex = bench.recording;
});
