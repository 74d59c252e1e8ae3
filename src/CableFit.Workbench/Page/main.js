import { all, button, byId } from "./dom.js";
import { bench } from "./bench.js";
import { showHome } from "./home.js";
import { saveFields } from "./fields.js";
import "./viewer.js";
import "./turning.js";
import "./recording-step.js";
import "./recordings.js";
import "./one-swing.js";
import "./columns.js";
import "./rig-picker.js";
import "./rods.js";
import "./parts.js";
import "./cable-step.js";
import "./finding.js";
import "./follow-tools.js";
import "./review-step.js";
import "./placing.js";
import "./fit-step.js";
import "./campaign.js";
import "./dropping.js";
import "./keeping-up.js";

// The address says what is shown, so that a reload or the back button returns to it.
function route() {
  saveFields();
  const place = new URLSearchParams(location.hash.slice(1));
  const path = place.get("path");
  byId("home").hidden = path !== null;
  byId("bench").hidden = byId("steps").hidden = path === null;
  void bench.open(path, Number(place.get("recording")), place.get("step") ?? "recording", Number(place.get("frame")));
  if (path === null) void showHome();
  else all(`[data-panel="${CSS.escape(bench.step)}"] h1`)[0]?.focus();
}

/** @param {string | null} chosen Null follows the system. */
function setTheme(chosen) {
  const theme = chosen ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  document.documentElement.dataset.theme = theme;
  button("theme").textContent = theme === "dark" ? "Light view" : "Dark view";
  bench.changed();
}

button("theme").onclick = () => {
  localStorage.setItem("theme", document.documentElement.dataset.theme === "dark" ? "light" : "dark");
  setTheme(localStorage.getItem("theme"));
};
matchMedia("(prefers-color-scheme: dark)").onchange = () => setTheme(localStorage.getItem("theme"));
setTheme(localStorage.getItem("theme"));

for (const heading of all("h1")) heading.tabIndex = -1;
bench.watch(() => {
  byId("title").textContent = bench.experiment?.name ?? "";
  document.title = bench.experiment ? `${bench.experiment.name}: CableFit` : "CableFit";
  for (const panel of all("[data-panel]")) panel.hidden = panel.dataset.panel !== bench.step;
  byId("bench").classList.toggle("without-viewer", bench.step === "campaign" || bench.input === "model");
  byId("bench").classList.toggle("wide", bench.step === "campaign");
  for (const link of all("[data-step]")) {
    link.setAttribute("href", bench.link({ step: link.dataset.step ?? "" }));
    link.ariaCurrent = link.dataset.step === bench.step ? "step" : null;
  }
});
addEventListener("hashchange", route);
route();
