/** @import { Failure } from "./api.js" */

/** @type {Record<string, string>} What the page calls the keys that messages name. */
const labels = {
  "cable.length": "the length",
  "cable.mass_per_length": "the cable mass",
  "cable.mass": "the cable mass",
  "cable.tip_mass": "the tip mass",
  "cable.links": "the number of links",
  "markers.count": "the number of markers",
  "markers.at": "“Uneven markers”",
  "markers.color": "the colour",
  "markers.kind": "“Follow”",
  "recording.points": "“Clicked points”",
  "recording.points_time": "“Clicked at”",
  "recording.region": "a region",
  "recording.from": "the start",
  "recording.to": "the end",
  "recording.rate": "the rate",
  "recording.units": "the unit of the tracks",
  "recording.up": "the axis that points up",
  "recording.columns": "“Columns”",
  "recording.root_near": "the root",
  "camera.capture_rate": "the true frame rate",
  "load.offset": "the load's centre",
  "load.inertia": "the inertia of the load",
};
const anyKey = /\b(?:cable|markers|recording|camera|root|load)\.[a-z_]+\b/g;

/** @type {(message: string) => string} A message in the page's words, without flags and pictures. */
export const plainly = (message) =>
  message
    .replace(/ \(--[a-z-]+\)/g, "")
    .replace(" in doubtful-frames.jpg", "")
    .replace(anyKey, (key) => labels[key] ?? key)
    .replace(/\ba the /g, "the ")
    .replace(/(^|\. )the /g, "$1The ");

/**
 * A failure in the page's own words. An unknown key is corrected in the file, so there the keys keep their names.
 * @param {Failure} failure
 * @param {string} [text] A part of its problem, or that with more added.
 * @returns {string}
 */
export const explained = (failure, text = failure.problem) => (failure.fault === "unknown" ? text : plainly(text));
