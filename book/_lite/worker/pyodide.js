// JupyterLite's kernel takes this module for Pyodide. It loads the real one, ready for the book.
import { withBytecode } from "./bytecode.js";
import { importFrom, watchDownloads } from "./downloads.js";
import { listenForStop } from "./interrupt.js";
import { limitOutput } from "./output.js";
import { tellPage } from "./page.js";

/**
 * Set in extensions/lite.py.
 * @typedef {object} Sources
 * @property {string} cdn Pyodide's folder
 * @property {string[]} packages What Pyodide brings
 * @property {string[]} unlinked What Pyodide brings too, and is linked only as it is imported
 * @property {string[]} wheels What the site brings, from JupyterLite's folder
 * @property {string[]} imports The modules to import before the first cell
 */

/** @param {{book: Sources, stdout: Function, stderr: Function}} options @returns {Promise<any>} */
export async function loadPyodide({ book, stdout, stderr }) {
  const wheels = book.wheels.map((path) => new URL(`../../${path}`, import.meta.url).href);
  const pyodide = await watchDownloads(async () => {
    const real = await importFrom(`${book.cdn}pyodide.mjs`);
    const loading = real.loadPyodide({ indexURL: book.cdn, packages: [...book.packages, ...wheels], stdout, stderr });
    const [loaded, ...unlinked] = await Promise.all([loading, ...book.unlinked.map((name) => downloadWheel(book.cdn, name))]);
    book.unlinked.forEach((name, place) => unpack(loaded, name, unlinked[place]));
    return loaded;
  });
  tellPage({ kind: "downloaded" });
  await withBytecode(pyodide, () => pyodide.runPython(`import ${book.imports.join(", ")}`));
  const showWaitingText = limitOutput();
  listenForStop(pyodide, showWaitingText);
  reportCrash(pyodide);
  return pyodide;
}

/** @param {string} cdn @param {string} name @returns {Promise<ArrayBuffer>} */
async function downloadWheel(cdn, name) {
  const lock = await (await fetch(`${cdn}pyodide-lock.json`)).json();
  const { file_name, sha256 } = lock.packages[name];
  const checksum = sha256.match(/../g).map((/** @type {string} */ byte) => parseInt(byte, 16));
  const reply = await fetch(cdn + file_name, { integrity: `sha256-${btoa(String.fromCharCode(...checksum))}` });
  return reply.arrayBuffer();
}

/**
 * Pyodide's own loader would link all of SciPy's hundred libraries at once.
 * Unpacked like this, each is linked when it is imported.
 * @param {any} pyodide @param {string} name @param {ArrayBuffer} wheel
 */
function unpack(pyodide, name, wheel) {
  const extractDir = pyodide.runPython("__import__('site').getsitepackages()[0]");
  pyodide.unpackArchive(wheel, "wheel", { extractDir });
  pyodide.loadedPackages[name] = "default channel";
}

/** A crash, as from too deep a recursion, would leave the cell running for ever. @param {any} pyodide */
function reportCrash(pyodide) {
  // The kernel sets a handler of its own here, which only writes to a log.
  Object.defineProperty(pyodide._api, "on_fatal", { get: () => () => tellPage({ kind: "crashed" }), set() {} });
}
