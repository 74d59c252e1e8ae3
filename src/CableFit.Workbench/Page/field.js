import { bench } from "./bench.js";
import { controlFor } from "./controls.js";
import { html } from "./dom.js";
import { massKeys } from "./keys.js";
import { explained } from "./words.js";

/** @import { Key } from "./api.js" */

// Milliseconds. Longer than the pause between two keys, so that half a number is not saved.
const typingPause = 400;
// Their help only lists what their control shows.
const kindsWithoutHint = ["choice", "flag", "keys"];

/** One key of the experiment, as a control with its unit. It is checked and saved as it is typed. */
export class Field {
  refusal = "";
  /** @type {{text: string, tone: string} | null} Said when there is no refusal. */ remark = null;
  /** Whether it is shown even though it has no effect on this recording. */
  isAskedFor = false;
  /** Rises with each keystroke; the field follows the file only when all are saved. */
  #typed = 0;
  #sent = 0;
  #saved = 0;
  /** @type {unknown} The state of the experiment that it last showed, or that was there before it was saved. */ #stale;
  /** @type {string | null} The file's value when it last looked; null if it has saved another since. */ #inFile = null;
  #timer = 0;
  #owner = "";

  /**
   * @param {Key} key
   * @param {string} [name] With its entry, if it is not the open recording's.
   */
  constructor(key, name = key.key) {
    this.key = key;
    this.names = name === massKeys.perLength ? Object.values(massKeys) : [name];
    this.hint = kindsWithoutHint.includes(key.kind) || key.key.startsWith("fit.bounds.") ? "" : `${key.help}.`;
    this.control = controlFor(key);
    this.note = html("small", { id: `note-${name}`, "aria-live": "polite" });
    this.control.input.setAttribute("aria-describedby", this.note.id);
    this.element = html("div", { class: `field ${key.kind}`, "data-key": key.key }, ...this.control.parts, this.note);
    this.element.oninput = () => {
      this.#typed++;
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.save(), typingPause);
      bench.changed();
    };
    this.element.onchange = () => this.save();
  }

  /** @returns {string} The one of its names that the file has. */
  get #name() {
    return this.names.find(bench.setting) ?? this.names[0];
  }

  /** @param {string} text */
  set(text) {
    this.control.show(this.key.key, text);
    this.#typed++;
    void this.save();
  }

  async save() {
    const typed = this.#typed;
    if (typed === this.#sent) return;
    this.#sent = typed;
    clearTimeout(this.#timer);
    const [{ key, text }, owner] = [this.control.read(), this.#owner];
    const removal = Object.fromEntries(this.names.map((name) => [name, null]));
    const failure = await bench.change(text ? { [this.names.length > 1 ? key : this.names[0]]: text } : removal);
    if (typed !== this.#typed || owner !== this.#owner) return;
    this.refusal = failure ? explained(failure) : "";
    [this.#saved, this.#stale, this.#inFile] = [typed, bench.experiment, null];
    bench.changed();
  }

  /** Drops what was typed and not taken, and shows the file's value again. */
  forget() {
    this.#sent = this.#saved = this.#typed;
    [this.refusal, this.#stale] = ["", undefined];
  }

  /** @param {boolean} isAtFault Whether a problem that is told elsewhere is about it. */
  draw(isAtFault) {
    const owner = `${bench.recording} ${bench.path}`;
    if (owner !== this.#owner) {
      [this.#owner, this.isAskedFor] = [owner, false];
      this.forget();
      this.control.reset?.();
      this.control.show(this.key.key, "");
    }
    if (this.#typed === this.#saved && !this.refusal && this.#stale !== bench.experiment) this.#follow();
    const { input, suitsMechanism } = this.key;
    const suitsInput = input === "any" || !bench.input || bench.input === input;
    const hasEffect = suitsInput && (suitsMechanism || !bench.experiment?.isMechanism);
    const isHidden = !(hasEffect || this.isAskedFor || isAtFault || bench.setting(this.#name));
    const text = this.refusal || (this.remark?.text ?? this.hint);
    const [isInvalid, tone] = [String(Boolean(this.refusal) || isAtFault), this.refusal ? "none" : this.remark?.tone];
    if (this.element.hidden !== isHidden) this.element.hidden = isHidden;
    if (this.control.input.ariaInvalid !== isInvalid) this.control.input.ariaInvalid = isInvalid;
    if (this.note.textContent !== text) [this.note.textContent, this.note.className] = [text, tone ?? ""];
  }

  // Shows what the file has, which another tab or a text editor may have changed.
  #follow() {
    this.#stale = bench.experiment;
    const [{ input }, text] = [this.control, bench.setting(this.#name)];

    // What was just typed comes back in the file's spelling, which must not replace it under the cursor.
    const isBeingTyped = input instanceof HTMLInputElement && input.value && input.matches(":focus");
    if (!isBeingTyped || text !== (this.#inFile ?? text))
      this.control.show(this.names.length > 1 ? this.#name : this.key.key, text);
    this.#inFile = text;
  }
}
