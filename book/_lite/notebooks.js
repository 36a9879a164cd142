// Notebooks as plain data, in Jupyter's file format.

/** @typedef {{id?: string, cell_type: string, source: string | string[], metadata: object, outputs?: object[], attachments?: object}} Cell */
/** @typedef {{cells: Cell[], metadata: object, nbformat: number, nbformat_minor: number}} Notebook */

/** @param {Cell} cell @returns {string} */
export function sourceOf(cell) {
  return [cell.source].flat().join("");
}

/** All that was typed, for telling whether two notebooks differ. @param {{cells: Cell[]}} notebook @returns {string} */
export function textOf({ cells }) {
  return JSON.stringify(cells.map((cell) => [cell.cell_type, sourceOf(cell)]));
}

/** The first heading, by which a copy is known under any name. @param {Notebook} notebook @returns {string | undefined} */
export function titleOf({ cells }) {
  const prose = cells.filter((cell) => cell.cell_type === "markdown").map(sourceOf);
  return prose.join("\n").match(/^# (.+)$/m)?.[1].trim();
}

/** @param {Notebook} notebook @returns {Notebook} */
export function withoutResults(notebook) {
  const cleared = (/** @type {Cell} */ cell) => (cell.cell_type === "code" ? { ...cell, outputs: [], execution_count: null } : cell);
  return { ...notebook, cells: notebook.cells.map(cleared) };
}

/** The kernel is "python" here, and "python3" in an installed Jupyter. @param {Notebook} notebook @param {string} name @returns {Notebook} */
export function forKernel(notebook, name) {
  const kernelspec = { name, display_name: "Python 3", language: "python" };
  return { ...notebook, metadata: { ...notebook.metadata, kernelspec } };
}

/** The cell of `cells` that is this one, earlier or later. Old notebooks have no ids. @param {Cell} cell @param {Cell[]} cells @returns {Cell | undefined} */
export function counterpart(cell, cells) {
  return cells.find((other) => cell.id && other.id === cell.id) ?? cells.find((other) => sourceOf(other) === sourceOf(cell));
}

/** How many characters of `before` have gone from `after`. @param {Notebook} before @param {Notebook} after @returns {number} */
export function charactersLost(before, after) {
  let lost = 0;
  for (const cell of before.cells) {
    const later = counterpart(cell, after.cells);
    lost += changedPart(sourceOf(cell), later ? sourceOf(later) : "").length;
  }
  return lost;
}

/** What is left of `text` without the start and the end that it shares with `other`. @param {string} text @param {string} other @returns {string} */
export function changedPart(text, other) {
  const shortest = Math.min(text.length, other.length);
  let [start, end] = [0, 0];
  while (start < shortest && text[start] === other[start]) start++;
  while (start + end < shortest && text.at(-1 - end) === other.at(-1 - end)) end++;
  return text.slice(start, text.length - end);
}

/** @param {any} data @returns {boolean} */
export function isNotebook(data) {
  const isCell = (/** @type {any} */ cell) =>
    ["code", "markdown", "raw"].includes(cell?.cell_type) &&
    [cell.source].flat().every((line) => typeof line === "string") &&
    Array.isArray(cell.outputs ?? []);
  return data?.nbformat === 4 && Array.isArray(data.cells) && data.cells.every(isCell);
}

/** @param {string} path @param {Notebook} notebook */
export function download(path, notebook) {
  const text = JSON.stringify(forKernel(notebook, "python3"), null, 1);
  const href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  Object.assign(document.createElement("a"), { href, download: path.split("/").at(-1) }).click();
}
