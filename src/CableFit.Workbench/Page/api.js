import { byId } from "./dom.js";

// The server's replies, as Replies.cs and the workflows' Overviews.cs declare them.

/** @typedef {Record<string, string | number>} Query */

/**
 * @typedef {object} Failure
 * @property {string} problem With its remedy.
 * @property {string[]} keys Those at fault, or those that would put it right.
 * @property {"wrong" | "missing" | "unknown"} fault Of the first key.
 * @property {number | null} entry Which of a mechanism's repeated tables it is in.
 * @property {number} found How many markers there seem to be, if that is the trouble; else 0.
 * @property {Candidates | null} candidates Null unless the cable could not be followed in footage.
 */

/** @typedef {{frame: number, places: number[][]}} Candidates What tracking found in one frame when it failed. */

/**
 * @typedef {object} Key
 * @property {string} key
 * @property {string} label
 * @property {string} unit
 * @property {string} help
 * @property {string} group
 * @property {string} kind
 * @property {{value: string, label: string}[]} choices
 * @property {string} default What holds if it is left out.
 * @property {"any" | "footage" | "table"} input The recordings that it has an effect on.
 * @property {string | null} about The key that it bounds, doubts or replaces in one recording.
 * @property {boolean} canBeFitted
 * @property {boolean} suitsMechanism Whether a mechanism that carries no cable may have it.
 */

/** @typedef {Record<string, string | null>} Changes Values as typed, by names such as cable.length or link[2].mass. */
/** @typedef {{key: string, entry: number, text: string, number: number | null, files: string[]}} Setting */

/**
 * @typedef {object} Value
 * @property {string} key
 * @property {string} label
 * @property {string} unit
 * @property {string | null} text Null if it is not determined.
 * @property {string} range
 * @property {number} value
 * @property {number} low
 * @property {number} high
 */

/**
 * @typedef {object} Result
 * @property {string} trust
 * @property {string} verdict
 * @property {number} links
 * @property {string} error
 * @property {string} made
 * @property {boolean} isCurrent
 * @property {Value[]} values
 * @property {{code: string, message: string, suggestions: Changes[]}[]} warnings
 * @property {string[]} files
 */

/**
 * @typedef {object} Experiment
 * @property {string} path
 * @property {string} name
 * @property {Setting[]} settings
 * @property {Failure | null} failure
 * @property {boolean} canFit
 * @property {Result | null} result
 * @property {boolean} isFitting
 * @property {string} stamp Changes whenever the rest could.
 * @property {boolean} isModel Whether it has no recording, so that it is reduced instead of fitted.
 * @property {boolean} canReduce
 * @property {Record<string, number>} entries How many of each repeated table it has.
 * @property {boolean} isMechanism Whether it is one that carries no cable.
 */

/** @typedef {{file: string, result: Result | null, remark: string, report: string}} CampaignRun */

/**
 * @typedef {object} CampaignState
 * @property {{runs: CampaignRun[], summary: string | null}} campaign
 * @property {string[]} running The files that it is at work on.
 * @property {boolean} isCancelled
 * @property {Failure | null} failure
 */

/** @typedef {{stamp: string, width: number, height: number, times: number[]}} Clip */
/** @typedef {{frame: number, marker: number, place: number[] | null}} PointEdit */

/**
 * @typedef {object} TracksAnswer
 * @property {number} firstFrame
 * @property {number} markers
 * @property {boolean} isPicture
 * @property {string | null} color
 * @property {"color" | "motion" | "feature" | "line" | "hand" | null} method Null for a tracks file.
 * @property {string | null} counted What was tracked in footage, such as "12 red markers".
 * @property {(number | null)[]} points
 * @property {(number | null)[] | null} depths Each point's third coordinate, for tracks in 3D.
 * @property {boolean} looksLikeSpan
 * @property {number[]} jumps
 * @property {number[] | null} root
 * @property {string[]} warnings
 * @property {string[]} doubts Those of the warnings which say that the wrong thing may have been followed.
 * @property {PointEdit[]} corrections
 * @property {string | null} correctionsProblem
 */

/**
 * @typedef {object} Replay
 * @property {number} firstFrame
 * @property {number} stride
 * @property {number} nodes
 * @property {(number | null)[]} points
 * @property {(number | null)[] | null} depths
 * @property {string} error
 * @property {string | null} stiffness
 * @property {string | null} damping
 */

/**
 * @typedef {object} FitRun
 * @property {boolean} isRunning
 * @property {string} stage
 * @property {number[]} errors
 * @property {boolean} isCancelled
 * @property {Failure | null} failure
 */

/** A request that failed. */
class Refusal extends Error {
  /** @param {Failure} failure */
  constructor(failure) {
    super(failure.problem);
    this.failure = failure;
  }
}

/** @type {(problem: string) => Failure} */
export const failureSaying = (problem) => ({
  problem,
  keys: [],
  fault: "wrong",
  entry: null,
  found: 0,
  candidates: null,
});

/** @type {(error: unknown) => Failure} */
export const failureOf = (error) =>
  error instanceof Refusal ? error.failure : failureSaying(error instanceof Error ? error.message : String(error));

/** @type {(route: string, query: Query) => string} */
export const address = (route, query) =>
  `api/${route}?${new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]))}`;

// HTTP statuses: none at all, that of a token from an earlier start, and the lowest of a failure.
const noAnswer = 0;
const forbidden = 403;
const badRequest = 400;
// Letters. A browser refuses to keep over 64 kB of requests alive.
const mostKeptAlive = 16_000;

/** @type {(status: number, text: string) => any} */
const answerOf = (status, text) => {
  const isOffline = status === noAnswer || status === forbidden;
  byId("offline").hidden = !isOffline;
  if (isOffline) throw new Refusal(failureSaying("The workbench is not answering, so this was not saved or loaded."));
  const answer = text ? JSON.parse(text) : null;
  if (status < badRequest) return answer;
  throw new Refusal(answer ?? failureSaying("The workbench could not take that request. Reload the page."));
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
  const text = JSON.stringify(body);
  const options = {
    method,
    keepalive: method !== "GET" && (text?.length ?? 0) < mostKeptAlive,
    headers: { "Content-Type": "application/json" },
    body: text,
  };
  const response = await fetch(address(route, query), options).catch(() => null);
  return answerOf(response?.status ?? noAnswer, (await response?.text()) ?? "");
}

/**
 * Asks until slow work is done.
 * @param {string} route
 * @param {Query} query
 * @param {(stage: string) => boolean} goesOn Told each stage, and answers whether the outcome is still wanted.
 * @param {string} [method]
 * @returns {Promise<any>} Null if it no longer is.
 */
export async function waitFor(route, query, goesOn, method = "GET") {
  for (;;) {
    const answer = await call(method, route, query);
    if (!("pending" in answer)) return answer;
    if (!goesOn(answer.pending)) return null;
  }
}

/**
 * @param {string} route
 * @param {Query} query
 * @param {File} file
 * @param {(share: number) => void} report
 * @param {AbortSignal} signal
 * @returns {Promise<any>} Null if it was cancelled.
 */
export async function upload(route, query, file, report, signal) {
  const request = new XMLHttpRequest();
  request.open("PUT", address(route, { ...query, name: file.name }));
  request.upload.onprogress = (event) => report(event.loaded / event.total);
  signal.onabort = () => request.abort();
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(file);
  });
  return signal.aborted ? null : answerOf(request.status, request.responseText);
}
