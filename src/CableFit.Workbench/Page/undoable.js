// A change that one click makes, and that the next can take back.

import { call } from "./api.js";
import { bench } from "./bench.js";
import { button, byId, say } from "./dom.js";
import { fields } from "./fields.js";
import { textsOf } from "./keys.js";
import { explained } from "./words.js";

/** @import { Changes, Experiment } from "./api.js" */

/** @type {{path: string | null, text: string, tone: string, undo: Changes} | null} */
let last = null;

/**
 * @param {Changes} changes
 * @param {string} done Says what they did.
 * @returns {Promise<boolean>} Whether all were taken.
 */
export async function changeUndoably(changes, done) {
  const { path, query } = bench;
  const before = textsOf(bench.experiment?.settings ?? []);
  for (const one of fields.values()) if (one.refusal) one.forget();
  const failure = await bench.change(changes);

  // One key may have replaced another, and a removed recording moves the later ones up.
  /** @type {Experiment | null} */
  const now = await call("GET", "experiment", query).catch(() => null);
  const after = now ? textsOf(now.settings) : before;
  const undo = Object.fromEntries(
    [...new Set([...Object.keys(before), ...Object.keys(after)])]
      .filter((name) => before[name] !== after[name])
      .map((name) => [name, before[name] ?? null]),
  );
  last = { path, text: failure ? explained(failure) : done, tone: failure ? "none" : "", undo };
  bench.changed();
  return !failure;
}

button("changed-undo").onclick = async () => {
  const failure = await bench.change(last?.undo ?? {});
  last = failure && { path: bench.path, text: explained(failure), tone: "none", undo: {} };
  bench.changed();
};
button("changed-close").onclick = () => {
  last = null;
  bench.changed();
};

bench.watch(() => {
  if (last?.path !== bench.path) last = null;
  byId("changed").hidden = !last;
  byId("changed").className = `note ${last?.tone ?? ""}`;
  say(byId("changed-text"), last?.text);
  button("changed-undo").hidden = Object.keys(last?.undo ?? {}).length === 0;
});
