// Fields for each entry of a repeated table, which has as many as the user adds.

import { bench } from "./bench.js";
import { Field } from "./field.js";
import { fields } from "./fields.js";
import { allKeys, nameOf, tableOf } from "./keys.js";
import { changeUndoably } from "./undoable.js";

/** @type {(table: string) => number} */
export const entriesOf = (table) => bench.experiment?.entries[table] ?? 0;

/**
 * Keeps a list as long as the file's table.
 * @param {string} table
 * @param {string} noun What one entry is called.
 * @param {{list: HTMLElement, add: HTMLElement, remove: HTMLElement}} controls
 * @param {(made: Field[], entry: number) => HTMLElement} layOut
 */
export function listEntries(table, noun, { list, add, remove }, layOut) {
  const keys = allKeys.filter((key) => tableOf(key.key) === table);
  add.onclick = () => bench.change({ [`${table}[${list.children.length + 1}]`]: "new" });
  remove.onclick = () => changeUndoably({ [`${table}[${list.children.length}]`]: null }, `A ${noun} was removed.`);
  bench.watch(() => {
    const [count, shown] = [entriesOf(table), list.children.length];
    for (let entry = shown; entry < count; entry++) {
      const made = keys.map((key) => new Field(key, nameOf({ key: key.key, entry })));
      for (const one of made) fields.set(one.names[0], one);
      list.append(layOut(made, entry));
    }
    for (let entry = shown - 1; entry >= count; entry--) {
      list.children[entry].remove();
      for (const key of keys) fields.delete(nameOf({ key: key.key, entry }));
    }
    if (count > shown) bench.changed();
  });
}
