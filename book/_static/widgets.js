// Bring widgets to life with no kernel: import each one's module and hand it a minimal model.

/** @param {Record<string, unknown>} state */
function modelOf(state) {
  const events = new EventTarget();
  return {
    get: (/** @type {string} */ trait) => state[trait],
    set(/** @type {string} */ trait, /** @type {unknown} */ value) {
      state[trait] = value;
      events.dispatchEvent(new Event(`change:${trait}`));
    },
    on: events.addEventListener.bind(events),
    save_changes() {},
  };
}

document.querySelectorAll("[data-widget]").forEach(async (el) => {
  const { module, css, state } = JSON.parse(el.querySelector("script").textContent);
  // Unlike a file's address, a Blob's can be imported by a page opened from disk.
  const widget = await import(URL.createObjectURL(new Blob([module], { type: "text/javascript" })));
  document.head.append(Object.assign(document.createElement("style"), { textContent: css }));
  widget.default.render({ model: modelOf(state), el });
  el.classList.add("ll-live");
});
