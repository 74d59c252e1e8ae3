// Every key that an experiment may have, as the server declares them.

import { call } from "./api.js";

/** @import { Key, Setting } from "./api.js" */

/** @type {Key[]} */
export const allKeys = await call("GET", "keys");

const byName = new Map(allKeys.map((key) => [key.key, key]));
export const partTables = ["body", "joint", "point", "spring"];
/** The repeated tables whose entries each have fields of their own. */
export const entryTables = ["link", ...partTables];
const repeatedTables = ["recording", ...entryTables];

/** @type {(name: string) => string} */
export const tableOf = (name) => name.split(/[.[]/)[0];

/** @type {(name: string) => {key: string, entry: number | null}} A name such as link[2].mass in its parts. */
export const split = (name) => {
  const [, table, number, rest] = /^(\w+)\[(\d+)\](.*)$/.exec(name) ?? [];
  return table ? { key: table + rest, entry: Number(number) - 1 } : { key: name, entry: null };
};

/** @type {(setting: {key: string, entry: number}) => string} The name that says which entry is meant. */
export const nameOf = ({ key, entry }) =>
  key.replace(/^\w+/, (table) => (repeatedTables.includes(table) ? `${table}[${entry + 1}]` : table));

/** @type {(name: string) => Key | undefined} */
export const keyNamed = (name) => byName.get(split(name).key);

/** @type {(settings: Setting[]) => Record<string, string>} By their names, with the entries in their order. */
export const textsOf = (settings) =>
  Object.fromEntries(settings.toSorted((one, other) => one.entry - other.entry).map((one) => [nameOf(one), one.text]));

/** The cable's mass has one field, whose unit says which of these two keys it sets. */
export const massKeys = { perLength: "cable.mass_per_length", whole: "cable.mass" };

/** @type {(name: string) => string} What its field is labelled. */
export const labelOf = (name) => keyNamed(name === massKeys.perLength ? massKeys.whole : name)?.label ?? name;
