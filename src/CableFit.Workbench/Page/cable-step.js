import { bench } from "./bench.js";
import { all, button, byId, counted, find, say, svg } from "./dom.js";
import { drawFields, field } from "./fields.js";
import { explained, plainly } from "./words.js";

/** @import { Failure } from "./api.js" */

// In SI units. Beyond these a wrong unit is more likely than such a cable.
const usual = { shortest: 0.05, longest: 50, massPerMetre: 20, tipMass: 50 };
// The cable in the sketch, as index.html draws it. More markers than these would hide it.
const sketch = { left: 22, length: 262, level: 40, mostMarkers: 60 };
// Of the length. A last marker may lie this far along by rounding; one farther is on a grip.
const farthestShare = 1.001;

const diagram = find("#diagram", SVGSVGElement);
const extras = /** @type {HTMLInputElement[]} */ (all("#extras input[value]"));
const chooseTerms = find("#choose-terms", HTMLInputElement);
const [length, mass, tip, count] = ["cable.length", "cable.mass_per_length", "cable.tip_mass", "markers.count"].map(
  field,
);

/** @type {Record<string, number>} */
const inSi = {
  m: 1,
  cm: 0.01,
  mm: 0.001,
  in: 0.0254,
  ft: 0.3048,
  kg: 1,
  g: 0.001,
  lb: 0.45359237,
  oz: 0.45359237 / 16,
  "kg/m": 1,
  "g/m": 0.001,
};

/** @type {(typed: typeof length) => number} In SI units; NaN if it is not a plain number. */
const amount = (typed) =>
  typed.control.value.trim() ? Number(typed.control.value.replace(",", ".")) * inSi[typed.unit?.value ?? "m"] : NaN;

/** @type {(value: number, unit: string) => string} */
const sized = (value, unit) => `${Number(value.toPrecision(3))} ${unit}`;

/** @type {(text: string) => {text: string, tone: string}} */
const doubt = (text) => ({ text: `${text} Is the unit right?`, tone: "limited" });

/** @type {(isKnown: boolean, text: string) => {text: string, tone: string} | null} */
const aside = (isKnown, text) => (isKnown ? { text, tone: "" } : null);

/** @returns {number} How many markers the footage or the file seems to have; 0 if that is not known. */
const found = () => (bench.busy ? 0 : (bench.trackingFailure?.found ?? bench.tracks?.markers ?? 0));

// What the numbers come to, so that a slip of the unit shows while it is being made.
function drawRemarks() {
  const metres = amount(length);
  const isWhole = !mass.unit?.value.includes("/");
  const [perMetre, whole] = isWhole ? [amount(mass) / metres, amount(mass)] : [amount(mass), amount(mass) * metres];
  const isOddLength = metres > usual.longest || (metres > 0 && metres < usual.shortest);
  length.remark = isOddLength ? doubt(`That is ${sized(metres, "m")}.`) : null;
  const [perMetreText, wholeText] = [`${sized(perMetre, "kg")} per metre`, `${sized(whole, "kg")} in all`];
  const otherWay = aside(whole > 0 && perMetre > 0, isWhole ? perMetreText : wholeText);
  mass.remark = perMetre > usual.massPerMetre ? doubt(`That is ${perMetreText}.`) : otherWay;
  tip.remark = amount(tip) > usual.tipMass ? doubt(`That is ${sized(amount(tip), "kg")}.`) : null;
  const spacing = bench.setting("markers.at") ? NaN : metres / (amount(count) || (bench.tracks?.markers ?? NaN));
  count.remark = aside(spacing > 0, `${sized(100 * spacing, "cm")} apart, the last on the tip`);
  drawFields();
}

function drawDiagram() {
  const markers = Math.min(sketch.mostMarkers, Math.max(0, Math.floor(amount(count)) || found()));
  const given = bench
    .setting("markers.at")
    .split(",")
    .map((distance) => parseFloat(distance) / amount(length))
    .filter((share) => share <= farthestShare);
  const shares = given.length ? given : Array.from({ length: markers }, (_, i) => (i + 1) / markers);
  find(".marks", SVGElement, diagram).replaceChildren(
    ...shares.map((share) => svg("circle", { cx: sketch.left + sketch.length * share, cy: sketch.level, r: 4.5 })),
  );
  find(".weight", SVGElement, diagram).setAttribute("r", amount(tip) > 0 ? "11" : "0");
  find(".length", SVGElement, diagram).textContent =
    amount(length) > 0 ? `${length.control.value} ${length.unit?.value}, root to tip` : "length, root to tip";
  find(".mass", SVGElement, diagram).textContent =
    amount(tip) > 0 ? `tip, ${tip.control.value} ${tip.unit?.value}` : "tip";
}

/** @returns {[string, string]} What tracking has come to, and the tone of that. */
function outcome() {
  const { tracks, trackingFailure: failure } = bench;
  if (bench.busy) return ["Looking for the cable…", ""];
  if (failure) return [`${explained(failure)}${wayOut(failure)}`, "none"];
  if (!tracks) return ["", ""];
  const { method, doubts } = tracks.answer;
  const what = tracks.answer.counted ?? counted(tracks.markers, "marker");
  if (method === "hand") return [`${what}. Place them in the next step.`, ""];
  return [method === null || method === "color" ? `${what} found.` : `${what}.`, doubts.length ? "" : "good"];
}

/** @type {(failure: Failure) => string} */
const wayOut = ({ candidates }) => {
  if (!candidates) return "";
  return candidates.places.length
    ? " Or click the rings that are on the cable, from the root to the tip."
    : " Or show what to follow, with the buttons below.";
};

function drawFound() {
  say(byId("found"), ...outcome());
  say(byId("doubts"), bench.busy ? "" : plainly(bench.tracks?.answer.doubts.join(" ") ?? ""));
  const isOtherCount = bench.trackingFailure && found() && amount(count) > 0 && found() !== amount(count);
  say(button("use-found"), isOtherCount ? `Use ${found()}` : "");
}

/** @type {(list: string) => string[]} */
const keysIn = (list) => list.split(",").map((key) => key.trim());

/** @returns {boolean} */
const choosesTerms = () => ["", "auto"].includes(bench.setting("fit.free"));

/** @returns {string[]} */
const freeKeys = () =>
  keysIn(choosesTerms() ? "cable.bending_stiffness, cable.bending_damping" : bench.setting("fit.free"));

function drawExtras() {
  chooseTerms.checked = choosesTerms();
  for (const box of extras) box.checked = freeKeys().includes(keysIn(box.value)[0]);

  // With a list of keys, the fit does not choose the root either.
  find("option", HTMLOptionElement, field("root.type").control).text = choosesTerms()
    ? "Found from the recording"
    : "Not set: a joint";
}

button("use-found").onclick = () => count.set(String(found()));
byId("extras").onchange = (event) => {
  const others = freeKeys().filter((key) => extras.every((box) => !keysIn(box.value).includes(key)));
  const listed = [...others, ...extras.filter((box) => box.checked).map((box) => box.value)].join(", ");
  void bench.change({ "fit.free": event.target === chooseTerms && chooseTerms.checked ? null : listed });
};

/** @type {unknown} The state of the experiment that the boxes show. */
let ticked;
bench.watch(() => {
  if (bench.step !== "cable") return;
  if (ticked !== bench.experiment) drawExtras();
  ticked = bench.experiment;
  drawRemarks();
  drawDiagram();
  drawFound();
});
