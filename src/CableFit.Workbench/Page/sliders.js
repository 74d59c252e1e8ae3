import { failureOf, waitFor } from "./api.js";
import { bench } from "./bench.js";
import { button, byId, find } from "./dom.js";

/** @import { Replay } from "./api.js" */

/** Each is the logarithm of a factor on the fitted values. */
const [stiffness, damping] = ["#stiffness", "#damping"].map((id) => find(id, HTMLInputElement));

let isAsking = false;

const wanted = () => ({
  path: bench.path ?? "",
  recording: bench.recording,
  stiffness: 10 ** stiffness.valueAsNumber,
  damping: 10 ** damping.valueAsNumber,
});

/** @type {(slider: HTMLInputElement, factor: number, value: string | null) => void} */
const label = (slider, factor, value) => {
  const times = factor === 1 ? "as fitted" : `× ${Number(factor.toPrecision(2))}`;
  slider.ariaValueText = byId(`${slider.id}-value`).textContent = value && factor !== 1 ? `${value} (${times})` : times;
};

// One simulation at a time, and always of where the sliders are now.
async function simulate() {
  if (isAsking) return;
  isAsking = true;
  const query = wanted();
  const isWanted = () => JSON.stringify(query) === JSON.stringify(wanted());
  /** @type {(stage: string) => boolean} */
  const goesOn = (stage) => {
    byId("replay-error").textContent = stage;
    return Boolean(stage) && isWanted();
  };
  try {
    /** @type {Replay | null} */
    const replay = await waitFor("replay", query, goesOn);
    if (replay && query.path === bench.path) {
      bench.replay = replay;
      label(stiffness, query.stiffness, replay.stiffness);
      label(damping, query.damping, replay.damping);
      byId("replay-error").textContent = `Mean error ${replay.error}`;
    }
  } catch (error) {
    bench.replay = null;
    byId("replay-error").textContent = failureOf(error).problem;
  }
  isAsking = false;
  button("as-fitted").disabled = query.stiffness === 1 && query.damping === 1;
  bench.changed();
  if (!isWanted() && bench.path !== null) await simulate();
}

export function refreshReplay() {
  stiffness.value = damping.value = "0";
  void simulate();
}

stiffness.oninput = damping.oninput = simulate;
button("as-fitted").onclick = refreshReplay;
