// Turning tracks that have three coordinates, to see them from another side.

import { bench } from "./bench.js";
import { button, byId, find } from "./dom.js";
import { stage } from "./viewer.js";

const [turn, tilt] = ["#turn", "#tilt"].map((id) => find(id, HTMLInputElement));

function look() {
  [stage.turn, stage.tilt] = [turn, tilt].map((slider) => (slider.valueAsNumber * Math.PI) / 180);
  for (const slider of [turn, tilt]) slider.ariaValueText = `${slider.value}°`;
  button("turn-front").disabled = !stage.isTurned;
  bench.changed();
}

function faceFront() {
  turn.value = tilt.value = "0";
  look();
}

turn.oninput = tilt.oninput = look;
button("turn-front").onclick = faceFront;

bench.watch(() => {
  byId("turning").hidden = !bench.tracks?.answer.depths;
  if (byId("turning").hidden && stage.isTurned) faceFront();
});
