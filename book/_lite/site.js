// Addresses within JupyterLite, and the book's own notebooks.

/** JupyterLite's folder. Two books on one host keep their storage apart by it. */
export const ROOT = new URL("../", import.meta.url);

/** @param {string} path @param {{exact?: boolean}} options An exact address does not lead on to a later copy. @returns {string} */
export function addressOf(path, { exact = false } = {}) {
  return new URL(`notebooks/index.html?path=${encodeURIComponent(path)}${exact ? "&exact" : ""}`, ROOT).href;
}

/** The book's copy of a notebook, if it has one by that name. @param {string} path @returns {Promise<import("./notebooks.js").Notebook | undefined>} */
export async function booksCopy(path) {
  const reply = await fetch(new URL(`files/${encodeURIComponent(path)}`, ROOT));
  if (reply.status === 404) return undefined;
  if (!reply.ok) throw new Error(`${ROOT.host} answered with error ${reply.status}.`);
  return reply.json();
}

/** The title of each of the book's notebooks, by name. @returns {Promise<Record<string, string>>} */
export async function booksTitles() {
  const reply = await fetch(new URL("titles.json", ROOT));
  if (!reply.ok) throw new Error(`${ROOT.host} answered with error ${reply.status}.`);
  return reply.json();
}
