import { bench } from "./bench.js";

// More than anyone takes back, and far less than the browser can store.
const mostUndone = 500;

/**
 * What would take back each change to the open recording. It is kept in the browser, so that a reload does not end it.
 * @template T
 */
export class UndoList {
  /** @param {string} name Tells it from the other lists. */
  constructor(name) {
    this.name = name;
  }

  /** @returns {boolean} */
  get isEmpty() {
    return this.#steps.length === 0;
  }

  /** @param {T} step */
  push(step) {
    this.#steps = [...this.#steps, step];
  }

  /** @returns {T | undefined} */
  pop() {
    const steps = this.#steps;
    this.#steps = steps.slice(0, -1);
    return steps.at(-1);
  }

  clear() {
    this.#steps = [];
  }

  /** @returns {string} */
  get #key() {
    return `${this.name} ${JSON.stringify(bench.query)}`;
  }

  /** @returns {T[]} */
  get #steps() {
    return JSON.parse(sessionStorage.getItem(this.#key) ?? "[]");
  }

  set #steps(steps) {
    sessionStorage.setItem(this.#key, JSON.stringify(steps.slice(-mostUndone)));
  }
}
