// Let Stop raise KeyboardInterrupt in a running cell, so that she keeps her variables.
//
// A busy worker reads no messages, and memory can be shared only under headers that GitHub Pages
// does not send. So the page hands over the address of a blob, and revokes it to say "stop".
// The worker can try that address without pausing for messages.
import { tellPage } from "./page.js";

const INTERVAL = 250; // milliseconds between tries
const SIGINT = 2;

/** @param {string} url @returns {boolean} */
function isThere(url) {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  }
}

/** @param {any} pyodide @param {() => void} whileRunning Called at each try. */
export function listenForStop(pyodide, whileRunning) {
  let flag;
  let lastTry = 0;
  self.addEventListener("message", ({ data }) => {
    // In a browser that cannot read the blob at all, Stop restarts Python instead.
    if (data?.stopFlag) flag = isThere(data.stopFlag) ? data.stopFlag : undefined;
  });
  // Python reads item 0 of this every few steps, and then clears it.
  pyodide.setInterruptBuffer({
    get 0() {
      if (performance.now() - lastTry < INTERVAL) return 0;
      whileRunning();
      const stopped = flag && !isThere(flag);
      lastTry = performance.now();
      if (!stopped) return 0;
      flag = undefined;
      tellPage({ kind: "interrupted" });
      return SIGINT;
    },
    set 0(cleared) {},
  });
}
