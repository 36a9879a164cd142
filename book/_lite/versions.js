// Earlier versions of each notebook, without their results, in a database of their own.
import { textOf, withoutResults } from "./notebooks.js";
import { ROOT } from "./site.js";

/** @typedef {"editing" | "deletion" | "replaced" | "other tab"} Reason */
/** @typedef {{time: number, reason: Reason, notebook: import("./notebooks.js").Notebook}} Version */

const KEPT = { newest: 10, replaced: 5, days: 5 };
const STORE = "versions";

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** @template T @param {IDBTransactionMode} mode @param {(store: IDBObjectStore) => Promise<T>} work @returns {Promise<T>} */
async function inTransaction(mode, work) {
  const opening = indexedDB.open(`Lifespan Inequality versions - ${ROOT.pathname}`, 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  const database = await resultOf(opening);
  try {
    const transaction = database.transaction(STORE, mode);
    const committed = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const [result] = await Promise.all([work(transaction.objectStore(STORE)), committed]);
    return result;
  } finally {
    database.close();
  }
}

/** Newest first. It fails where the browser blocks storage. @param {string} path @returns {Promise<Version[]>} */
export function versionsOf(path) {
  return inTransaction("readonly", async (store) => (await resultOf(store.get(path))) ?? []);
}

/** @param {string} path @param {import("./notebooks.js").Notebook} notebook @param {Reason} reason @returns {Promise<void>} */
export function keepVersion(path, notebook, reason) {
  const version = { time: Date.now(), reason, notebook: withoutResults(notebook) };
  return inTransaction("readwrite", async (store) => {
    /** @type {Version[]} */
    const earlier = (await resultOf(store.get(path))) ?? [];
    const same = earlier.find((each) => textOf(each.notebook) === textOf(notebook));
    if (same && isReplaced(same) && !isReplaced(version)) return;
    store.put(worthKeeping([version, ...earlier.filter((each) => each !== same)]), path);
  });
}

/** After a notebook is renamed. @param {string} path @param {string} newPath @returns {Promise<void>} */
export function moveVersions(path, newPath) {
  return inTransaction("readwrite", async (store) => {
    store.put((await resultOf(store.get(path))) ?? [], newPath);
    store.delete(path);
  });
}

/** Whether the whole notebook gave way to another. @param {Version} version @returns {boolean} */
export function isReplaced({ reason }) {
  return reason === "replaced" || reason === "other tab";
}

/** An hour of small changes must not push out yesterday's work, or what Clean copy replaced. @param {Version[]} versions Newest first @returns {Version[]} */
export function worthKeeping(versions) {
  const dayOf = (/** @type {Version} */ version) => new Date(version.time).toDateString();
  const firstOfEachDay = versions.filter((version, i) => i === versions.length - 1 || dayOf(version) !== dayOf(versions[i + 1]));
  const kept = new Set([
    ...versions.slice(0, KEPT.newest),
    ...versions.filter(isReplaced).slice(0, KEPT.replaced),
    ...firstOfEachDay.slice(0, KEPT.days),
  ]);
  return versions.filter((version) => kept.has(version));
}
