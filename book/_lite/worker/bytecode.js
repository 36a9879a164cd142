// Keep the libraries' compiled code between visits. Compiling is most of the time of an import.
import { BYTECODE_CACHE } from "../space.js";

const KEY = new URL("../../bytecode", import.meta.url).href;
const FILE = "/tmp/bytecode";
const ROOM_NEEDED = 200e6; // bytes. With less, her work needs the room more than this does

/** @param {any} pyodide @param {() => void} importLibraries @returns {Promise<void>} */
export async function withBytecode(pyodide, importLibraries) {
  const [source, stored] = await Promise.all([readScript(), readStored()]);
  if (stored) pyodide.FS.writeFile(FILE, stored, { canOwn: true });
  const globals = pyodide.toPy({ __name__: "bytecode" });
  pyodide.runPython(source, { globals, filename: "bytecode.py" });
  const cache = globals.get("BytecodeCache")(FILE);
  cache.start();
  importLibraries();
  if (cache.finish()) store(pyodide.FS.readFile(FILE));
  if (pyodide.FS.analyzePath(FILE).exists) pyodide.FS.unlink(FILE);
  cache.destroy();
}

/** @returns {Promise<string>} */
async function readScript() {
  const reply = await fetch(new URL("bytecode.py", import.meta.url));
  if (!reply.ok) throw new Error(`${reply.url}: ${reply.status}`);
  return reply.text();
}

/** @returns {Promise<Uint8Array | undefined>} */
async function readStored() {
  try {
    const reply = await caches.match(KEY, { cacheName: BYTECODE_CACHE });
    return reply && new Uint8Array(await reply.arrayBuffer());
  } catch {
    return undefined; // where storage is blocked, Python only starts more slowly
  }
}

/** @param {Uint8Array} bytes @returns {Promise<void>} */
async function store(bytes) {
  try {
    const { quota, usage } = await navigator.storage.estimate();
    if (quota - usage > ROOM_NEEDED) await (await caches.open(BYTECODE_CACHE)).put(KEY, new Response(bytes));
  } catch {
    // As above.
  }
}
