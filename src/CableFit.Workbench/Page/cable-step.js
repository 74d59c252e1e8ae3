import { bench } from "./bench.js";
import { button, byId, counted, find, say } from "./dom.js";
import { drawFields, field } from "./fields.js";
import { labelOf, massKeys } from "./keys.js";
import { currentRig } from "./rigs.js";
import { sketchOf } from "./sketches.js";
import { messageOf, tell } from "./words.js";

/** @import { Failure } from "./api.js" */

// In SI units. Beyond these a wrong unit is more likely than such a cable.
const usual = { shortest: 0.05, longest: 50, massPerMetre: 20, tipMass: 50 };
// More markers than these would hide the cable in the sketch.
const mostSketched = 24;
// Of the length. A last marker may lie this far along by rounding; one farther is on a grip.
const farthestShare = 1.001;

const [length, mass, tip, count] = ["cable.length", massKeys.perLength, "cable.tip_mass", "markers.count"].map(field);

/** @type {(name: string) => number} In SI units, as it holds for the open recording; NaN if it is not given. */
const amount = (name) => bench.number(`recording.${name}`) ?? bench.number(name) ?? NaN;

/** @type {(value: number, unit: string) => string} */
const sized = (value, unit) => `${Number(value.toPrecision(3))} ${unit}`;

/** @type {(text: string) => {text: string, tone: string}} */
const doubt = (text) => ({ text: `${text} Is the unit right?`, tone: "limited" });

/** @type {(isKnown: boolean, text: string) => {text: string, tone: string} | null} */
const aside = (isKnown, text) => (isKnown ? { text, tone: "" } : null);

/** @returns {number} How many markers the footage or the file seems to have; 0 if that is not known. */
const found = () => (bench.busy ? 0 : (bench.trackingFailure?.found ?? bench.tracks?.markers ?? 0));

/** @type {() => number} */
const statedCount = () => Number(bench.setting("markers.count"));

// What the numbers come to, so that a slip of the unit shows as soon as it is made.
function drawRemarks() {
  const [metres, load] = ["cable.length", "cable.tip_mass"].map((name) => bench.number(name) ?? NaN);
  const isWhole = bench.number(massKeys.whole) !== null;
  const given = bench.number(isWhole ? massKeys.whole : massKeys.perLength) ?? NaN;
  const [perMetre, whole] = isWhole ? [given / metres, given] : [given, given * metres];
  const isOddLength = metres > usual.longest || (metres > 0 && metres < usual.shortest);
  length.remark = isOddLength ? doubt(`That is ${sized(metres, "m")}.`) : null;
  const [perMetreText, wholeText] = [`${sized(perMetre, "kg")} per metre`, `${sized(whole, "kg")} in all`];
  const otherWay = aside(whole > 0 && perMetre > 0, isWhole ? perMetreText : wholeText);
  mass.remark = perMetre > usual.massPerMetre ? doubt(`That is ${perMetreText}.`) : otherWay;
  tip.remark = load > usual.tipMass ? doubt(`That is ${sized(load, "kg")}.`) : null;
  const spacing = bench.setting("markers.at") ? NaN : metres / (statedCount() || (bench.tracks?.markers ?? NaN));
  count.remark = aside(spacing > 0, `${sized(100 * spacing, "cm")} apart, the last on the tip`);
  drawFields();
}

/** @type {(name: string, unit: string) => string} */
const caption = (name, unit) =>
  amount(name) > 0 ? `${labelOf(name)} ${Number(amount(name).toPrecision(4))} ${unit}` : labelOf(name);

function drawSketch() {
  const { id, name } = currentRig();
  const markers = Math.min(mostSketched, statedCount() || found());
  const given = bench
    .setting("markers.at")
    .split(",")
    .map((distance) => parseFloat(distance) / amount("cable.length"))
    .filter((share) => share >= 0 && share <= farthestShare);
  const shares = given.length ? given : Array.from({ length: markers }, (_, i) => (i + 1) / markers);
  const numbers = {
    length: { rods: labelOf("link.length"), pendulum: "Length: to be found" }[id] ?? caption("cable.length", "m"),
    mass: caption("cable.tip_mass", "kg"),
    offset: caption("load.offset", "m"),
    hasLoad: amount("cable.tip_mass") > 0,
    shares: ["rods", "mechanism"].includes(id) ? [] : shares,
  };
  const diagram = find("#diagram", SVGSVGElement);
  diagram.replaceChildren(...sketchOf(id, numbers));
  const measures = " The length runs from the root to the tip, and the load's offset on to its centre.";
  diagram.ariaLabel = `${name}.${id === "mechanism" ? "" : measures}`;
}

/** @returns {[string, string]} What tracking has come to, and the tone of that. */
function outcome() {
  const { tracks, trackingFailure: failure } = bench;
  if (bench.busy) return ["Looking for the cable…", ""];
  if (failure) return [`${messageOf(failure)}${wayOut(failure)}`, failure.fault === "missing" ? "" : "none"];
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
  tell(byId("found"), ...outcome());
  tell(byId("doubts"), bench.busy ? "" : bench.tracks?.answer.doubts.join(" "));
  const isOtherCount = bench.trackingFailure && found() && statedCount() && found() !== statedCount();
  say(button("use-found"), isOtherCount ? `Use ${found()}` : "");
}

button("use-found").onclick = () => count.set(String(found()));

bench.watch(() => {
  if (bench.step !== "cable") return;
  drawRemarks();
  drawSketch();
  drawFound();

  // With a list of keys, the fit does not choose the root either.
  const root = field("root.type");
  const choosesRoot = ["", "auto"].includes(bench.setting("fit.free")) && !bench.experiment?.isModel;
  find("option", HTMLOptionElement, root.element).text = choosesRoot ? root.key.default : "Not set: a joint";
});
