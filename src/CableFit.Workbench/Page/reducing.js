// Reducing a model with many links to one with few. An experiment with no recording is such a model.

import { call, failureOf } from "./api.js";
import { bench } from "./bench.js";
import { button, byId, find } from "./dom.js";
import { gather } from "./fields.js";
import { currentRig } from "./rigs.js";
import { tell } from "./words.js";

// As shares of the length: a wide, slack release, and a pluck that any span with some sag allows.
const usualStart = { tip: [0.45, -0.8], pluck: [0, -0.01], pluckAt: 0.3 };
const movers = [
  "start.shape",
  "start.tip",
  "start.pluck",
  "start.pluck_force",
  "start.angles",
  "root.path",
  "far_end.path",
  "root.torque",
  "far_end.force",
  "far_end.couple",
  "fluid.current",
];

const linksToKeep = find("#links-to-keep", HTMLInputElement);

/** @returns {import("./api.js").Changes} A start for a model that nothing would set moving. */
function missingStart() {
  const moves = bench.experiment?.settings.some(({ key }) => movers.includes(key));
  const length = bench.number("cable.length") ?? 0;
  /** @type {(shares: number[]) => string} */
  const inMetres = (shares) => shares.map((share) => Number((share * length).toPrecision(2))).join(", ");
  if (moves) return {};
  return currentRig().id === "span"
    ? { "start.pluck": inMetres(usualStart.pluck), "start.pluck_at": inMetres([usualStart.pluckAt]) }
    : { "start.tip": inMetres(usualStart.tip) };
}

export async function startReducing() {
  const query = { ...bench.query, links: linksToKeep.value };
  await bench.reread();
  await bench.change(missingStart());
  await bench.inTurn(() => call("POST", "reduce", query));
}

button("reduce-fitted").onclick = async () => {
  try {
    const { path } = await call("POST", "model", { path: bench.path ?? "" });
    location.hash = bench.link({ path, step: "fit", recording: 0, frame: 0 });
  } catch (error) {
    tell(byId("reduce-problem"), failureOf(error));
  }
};
addEventListener("hashchange", () => tell(byId("reduce-problem"), ""));

bench.watch(() => {
  const start = currentRig().id === "span" ? ["start.pluck", "start.pluck_at"] : ["start.tip"];
  const fine = ["cable.bending_stiffness", "cable.bending_damping", "cable.links", ...start, "simulation.duration"];
  gather(byId("model-fields"), bench.experiment?.isModel ? fine : []);
  button("reduce-fitted").hidden = !bench.experiment?.result;
});
