// Pyodide only logs a download that fails, and goes on without it. The page must know at once.
import { tellPage } from "./page.js";

const PATIENCE = 8000; // milliseconds in which no download has been answered

/** The addresses that have not been answered yet. @type {string[]} */
const unanswered = [];
let timer;

/** @template T @param {string} url @param {Promise<T>} download @returns {Promise<T>} */
async function watched(url, download) {
  unanswered.push(url);
  restartTimer();
  try {
    const reply = await download;
    if (reply instanceof Response && !reply.ok) throw Object.assign(new Error(`${url}: ${reply.status}`), { status: reply.status });
    tellPage({ kind: "arriving" });
    return reply;
  } catch (error) {
    tellPage({ kind: "failed", url, status: error.status });
    throw error;
  } finally {
    unanswered.splice(unanswered.indexOf(url), 1);
    restartTimer();
  }
}

function restartTimer() {
  clearTimeout(timer);
  if (unanswered.length) timer = setTimeout(() => tellPage({ kind: "waiting", url: unanswered[0] }), PATIENCE);
}

/** Report on all that `work` fetches. @template T @param {() => Promise<T>} work @returns {Promise<T>} */
export async function watchDownloads(work) {
  const plainFetch = self.fetch;
  self.fetch = (address, options) => watched(String(address.url ?? address), plainFetch(address, options));
  try {
    return await work();
  } finally {
    self.fetch = plainFetch;
  }
}

/** Import a module. It is fetched first, since an import that fails does not say why. @param {string} url @returns {Promise<any>} */
export async function importFrom(url) {
  await (await fetch(url)).blob();
  return watched(url, import(url));
}
