// Show an equation, theorem, figure or reference beside a link to it.

const SHOWN = "div.math, div.proof, div.exercise, div.citation, figure";
const preview = Object.assign(document.createElement("aside"), { id: "preview", role: "tooltip", hidden: true });
/** @type {Map<string, Promise<Document>>} */
const otherPages = new Map();
let timer;
/** The link that she is pointing at, or has reached by keyboard. @type {HTMLAnchorElement | undefined} */
let wanted;
let usingKeys = false;

/** @param {HTMLAnchorElement} link @returns {Promise<Document | undefined>} */
async function pageOf({ pathname, protocol }) {
  if (pathname === location.pathname) return document;
  if (protocol === "file:") return undefined; // a page opened from disk may not read another
  if (!otherPages.has(pathname)) {
    otherPages.set(pathname, fetch(pathname).then(async (reply) => new DOMParser().parseFromString(await reply.text(), "text/html")));
  }
  return otherPages.get(pathname).catch(() => undefined);
}

/** @param {HTMLAnchorElement} link */
async function show(link) {
  const page = await pageOf(link);
  const target = page?.getElementById(decodeURIComponent(link.hash.slice(1)));
  if (!target?.matches(SHOWN) || link !== wanted) return;
  const copy = target.cloneNode(true);
  for (const part of copy.querySelectorAll(".headerlink, .dropdown")) part.remove();
  for (const part of [copy, ...copy.querySelectorAll("[id]")]) part.removeAttribute("id");
  const styles = page === document ? [] : [...page.querySelectorAll("style#maths")].map((style) => style.cloneNode(true));
  preview.replaceChildren(...styles, copy);
  preview.hidden = false;
  link.removeAttribute("title");
  const [at, area] = [link, preview.parentElement].map((each) => each.getBoundingClientRect());
  const above = at.bottom + preview.offsetHeight > innerHeight && at.top > preview.offsetHeight;
  preview.style.top = `${(above ? at.top - preview.offsetHeight - 6 : at.bottom + 6) - area.top}px`;
}

/** @param {PointerEvent} event */
function follow({ target, type, pointerType }) {
  clearTimeout(timer);
  if (preview.contains(target)) return;
  const link = target.closest?.("article a.reference.internal[href*='#']");
  // A finger cannot point without following the link, and Back gives that link the focus again.
  wanted = pointerType === "touch" || (type === "focusin" && !usingKeys) ? undefined : link;
  timer = setTimeout(() => (wanted ? show(wanted) : hide()), 200);
}

function hide() {
  clearTimeout(timer);
  wanted = undefined;
  preview.hidden = true;
}

document.querySelector("article.bd-article")?.append(preview);
for (const kind of ["pointerover", "focusin"]) document.addEventListener(kind, follow);
document.addEventListener("keydown", ({ key }) => {
  usingKeys = key === "Tab";
  if (key === "Escape") hide();
});
document.addEventListener("pointerdown", () => (usingKeys = false));
document.addEventListener("click", hide);
window.addEventListener("pagehide", hide);

// Opened from disk, the browser cannot run Python, so the link leads to the page that says what can.
if (location.protocol === "file:") {
  for (const link of document.querySelectorAll("a[data-from-disk]")) link.href = link.dataset.fromDisk;
}
