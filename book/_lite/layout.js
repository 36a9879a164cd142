// Room for the bar above Jupyter, and room to read on a phone.
import { bar, button, enable } from "./bar.js";

const small = matchMedia("(max-width: 900px), (max-height: 500px)"); // as in bar.css

export function layOutBar() {
  new ResizeObserver(() => {
    document.documentElement.style.setProperty("--book-bar", `${bar.offsetHeight}px`);
    window.dispatchEvent(new Event("resize"));
  }).observe(bar);
  const more = bar.querySelector("[name=more]");
  document.addEventListener("click", ({ target }) => {
    const opening = target === more && more.getAttribute("aria-expanded") === "false";
    more.setAttribute("aria-expanded", String(opening));
  });
}

/** On a small screen, Jupyter's title, menus and toolbar show only when she asks. @param {any} app @param {any} panel */
export function foldJupytersMenus(app, panel) {
  let wanted = false;
  const update = () => {
    const hidden = small.matches && !wanted;
    for (const part of [app.shell.top, app.shell.menu, panel.toolbar]) part.setHidden(hidden);
    bar.querySelector("[name=menus]").setAttribute("aria-pressed", String(wanted));
  };
  button("menus", () => {
    wanted = !wanted;
    update();
  });
  enable("menus", true);
  small.addEventListener("change", update);
  update();
}
