import { byId } from "./dom.js";

/**
 * @typedef {Record<string, string | number>} Query
 * @typedef {{key: string, label: string, unit: string, text: string | null, range: string, value: number, low: number, high: number}} Value
 * @typedef {{trust: string, verdict: string, links: number, error: string, made: string, isCurrent: boolean, values: Value[],
 *   warnings: {code: string, message: string}[], files: string[]}} Result
 * @typedef {{path: string, name: string, settings: {key: string, entry: number, text: string}[], problem: string | null, canFit: boolean,
 *   result: Result | null, isFitting: boolean}} Experiment
 * @typedef {{stamp: string, width: number, height: number, times: number[]}} Clip
 * @typedef {{frame: number, marker: number, place: number[] | null}} PointEdit
 * @typedef {{firstFrame: number, markers: number, isPicture: boolean, color: string | null, points: (number | null)[], jumps: number[],
 *   root: number[] | null, warnings: string[], corrections: PointEdit[], correctionsProblem: string | null}} TracksAnswer
 * @typedef {{firstFrame: number, stride: number, nodes: number, points: number[], error: string, stiffness: string | null, damping: string | null}} Replay
 */

/** A request that failed, with words for the user. */
export class Refusal extends Error {
  /** @param {{problem: string, found?: number}} failure */
  constructor(failure) {
    super(failure.problem);
    /** How many markers there seem to be, if that is the trouble. */
    this.found = failure.found ?? 0;
  }
}

/** @type {(error: unknown) => Refusal} */
export const asRefusal = (error) => (error instanceof Refusal ? error : new Refusal({ problem: String(error) }));

/** @type {(route: string, query: Query) => string} */
export const address = (route, query) => `api/${route}?${new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]))}`;

/** @type {(status: number, text: string) => any} */
const answerOf = (status, text) => {
  const isOffline = status === 0 || status === 403;
  byId("offline").hidden = !isOffline;
  if (isOffline) throw new Refusal({ problem: "The workbench is not answering, so this was not saved or loaded." });
  if (status >= 400) throw new Refusal(text ? JSON.parse(text) : { problem: "The workbench could not take that request. Reload the page." });
  return text ? JSON.parse(text) : null;
};

/**
 * @param {string} method
 * @param {string} route
 * @param {Query} [query]
 * @param {unknown} [body]
 * @returns {Promise<any>}
 */
export async function call(method, route, query = {}, body = undefined) {
  // A change that is on its way when the page is reloaded still arrives.
  const options = { method, keepalive: method !== "GET", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(address(route, query), options).catch(() => null);
  return answerOf(response?.status ?? 0, (await response?.text()) ?? "");
}

/**
 * Asks until slow work is done.
 * @param {string} route
 * @param {Query} query
 * @param {(stage: string) => boolean} goesOn Told each stage, and answers whether the outcome is still wanted.
 * @returns {Promise<any>} Null if it no longer is.
 */
export async function waitFor(route, query, goesOn) {
  for (;;) {
    const answer = await call("GET", route, query);
    if (!("pending" in answer)) return answer;
    if (!goesOn(answer.pending)) return null;
  }
}

/**
 * @param {File} file
 * @param {(share: number) => void} report
 * @param {AbortSignal} signal
 * @returns {Promise<{path: string} | null>} Null if it was cancelled.
 */
export async function upload(file, report, signal) {
  const request = new XMLHttpRequest();
  request.open("PUT", address("upload", { name: file.name }));
  request.upload.onprogress = (event) => report(event.loaded / event.total);
  signal.onabort = () => request.abort();
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(file);
  });
  return signal.aborted ? null : answerOf(request.status, request.responseText);
}
