// Picking the rig from its picture. What one rig cannot have is set aside, and comes back with a rig that can.

import { bench } from "./bench.js";
import { button, byId, html, say } from "./dom.js";
import { entriesOf } from "./entries.js";
import { fields, gather } from "./fields.js";
import { keyNamed, split, tableOf, textsOf } from "./keys.js";
import { currentRig, rigs } from "./rigs.js";
import { thumbnailOf } from "./sketches.js";
import { tell } from "./words.js";

/** @import { Changes, Failure } from "./api.js" */
/** @import { Rig } from "./rigs.js" */

/** @type {{failure: Failure | null, path: string | null}} */
let lastPick = { failure: null, path: null };

/** @type {(shelf: string) => string} */
const storageKey = (shelf) => `set aside ${shelf} ${bench.path}`;

/** @type {(shelf: string) => Record<string, string>} */
const setAside = (shelf) => JSON.parse(sessionStorage.getItem(storageKey(shelf)) ?? "{}");

/** @type {(name: string, keys: string[]) => boolean} With their bounds, uncertainties and own values. */
const isAmong = (name, keys) => [keyNamed(name)?.about, split(name).key].some((key) => key && keys.includes(key));

/** @type {(rig: Rig, name: string) => boolean} */
const isInTablesOf = (rig, name) => Boolean(rig.tables?.includes(tableOf(name)));

/** @type {(rig: Rig, name: string) => boolean} */
const isOwnedBy = (rig, name) =>
  isAmong(name, [...Object.keys(rig.sets()), ...rig.owns]) || isInTablesOf(rig, keyNamed(name)?.about ?? name);

/** @type {(rig: Rig) => Changes} */
function changesToPick(rig) {
  const [old, present] = [currentRig(), Object.entries(textsOf(bench.experiment?.settings ?? []))];
  const owned = present.filter(([name]) => isOwnedBy(old, name));

  // The user's other keys: those that the old rig left alone, and those that it had set aside.
  const general = Object.entries({
    ...setAside("general"),
    ...Object.fromEntries(present.filter(([name]) => !isOwnedBy(old, name))),
  });
  /** @type {(entry: [string, string]) => boolean} */
  const isInTheWay = ([name]) => isAmong(name, [...rig.excludes, ...Object.keys(rig.sets())]);
  sessionStorage.setItem(storageKey(old.id), JSON.stringify(Object.fromEntries(owned)));
  sessionStorage.setItem(storageKey("general"), JSON.stringify(Object.fromEntries(general.filter(isInTheWay))));

  const entries = (old.tables ?? []).flatMap((table) =>
    Array.from({ length: entriesOf(table) }, (_, i) => `${table}[${i + 1}]`).reverse(),
  );
  const gone = [...owned, ...general.filter(isInTheWay)].map(([name]) => name).filter((name) => bench.setting(name));
  const restored = general.filter((entry) => !isInTheWay(entry) && entry[1] !== bench.setting(entry[0]));
  return {
    ...Object.fromEntries([...gone.filter((name) => !isInTablesOf(old, name)), ...entries].map((name) => [name, null])),
    ...Object.fromEntries(restored),
    ...rig.sets(),
    ...setAside(rig.id),
  };
}

/** @param {Rig} rig */
async function pick(rig) {
  // What was typed just before must be among what is set aside.
  await bench.reread();
  if (rig === currentRig()) return;
  const { path } = bench;
  const failure = await bench.change(changesToPick(rig));
  for (const one of fields.values()) if (one.refusal) one.forget();
  lastPick = { failure, path };
  bench.changed();
}

const buttons = rigs.map((rig) =>
  Object.assign(html("button", { type: "button" }, thumbnailOf(rig.id), rig.name), { onclick: () => pick(rig) }),
);
byId("rig-choices").append(...buttons);
button("pick-span").onclick = () => pick(rigs.find((rig) => rig.id === "span") ?? rigs[0]);

bench.watch(() => {
  const rig = currentRig();
  byId("rig-name").textContent = rig.name;
  rigs.forEach((one, i) => (buttons[i].ariaPressed = String(one === rig)));
  say(byId("rig-advice"), rig.advice);
  tell(byId("rig-problem"), lastPick.path === bench.path ? lastPick.failure : null);
  byId("span-doubt").hidden = !bench.tracks?.answer.looksLikeSpan || rig.id === "span";
  gather(byId("rig-fields"), rig.fields);
});
