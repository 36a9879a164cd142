// Runs in the site's pages, and joins them into one document for printing.
/* global tr */

/** @typedef {{html: string, styles: string, next: string}} Article */
/** @typedef {{level: number, id: string, title: string}} Heading */

const FOLIO = { page: '<span class="folio"></span>' };
const FRONT = `<header><h1>${tr("Lifespan Inequality")}</h1><p>${tr("The life table entropy and its threshold ages")}</p>
<p>${tr("Text under CC BY 4.0. Each widget of the website is shown in its opening state.")}</p></header>
<nav><h1>${tr("Contents")}</h1></nav>`;
const STYLE = `html body .bd-content .bd-article.bd-article { display: block; max-width: none; padding: 0; font: 1.0625rem/1.5 var(--serif); }
body, .bd-main, .bd-content, .bd-article-container { display: block !important; max-width: none !important; overflow: visible !important; }
.bd-article h1:not(#_) { display: block; }
.bd-article > header { padding-top: 70mm; }
.bd-article > :is(nav, .paper-page) { break-before: page; }
.bd-article .paper-page :last-child { margin-bottom: 0 !important; }
nav a { display: flex; justify-content: space-between; border-bottom: 1px dotted #bbb; color: inherit; text-decoration: none; }
nav .level-1 { margin-top: 0.5em; font-weight: 600; }
nav .level-2 { margin-left: 1.5em; font-size: 0.9em; }
.bd-article .question .choice p { margin: 0 0 0.3em; }
.folio { display: inline-block; min-width: 1.7em; }
.bd-article div.cell.tag_hide-input { display: block; }
.bd-article div.cell_output :is(.long-table, .text_html) { max-height: none !important; overflow: visible !important; }
.bd-article div.cell_output .long-table table.dataframe { font-size: 0.6rem; }
.bd-article div.cell_output .long-table table.dataframe :is(th, td) { padding: 0 0.25rem; }
.bd-article .long-table thead { position: static; }
.bd-article .admonition.solution:not(#_) { margin: 1em 0; }`;

/** A name for a place, which is its own in the whole book. @param {string} address @returns {string} */
function nameOf(address) {
  const { pathname, hash } = new URL(address, location.href);
  return `${pathname.split("/book/").at(-1)}${hash}`.replace(/\W+/g, "-");
}

/** This page, without what only a screen can do. @returns {Article} */
function article() {
  const text = document.querySelector("article.bd-article");
  const all = (/** @type {string} */ selector) => text.querySelectorAll(selector);
  for (const box of all(".toggle-hidden")) box.classList.remove("toggle-hidden");
  for (const table of all("details:has(.long-table)")) {
    // The summary's first word is "Show".
    const title = Object.assign(document.createElement("h4"), { textContent: table.querySelector("summary").textContent.replace(/^\S+ /, "") });
    table.replaceWith(title, table.querySelector(".long-table"));
  }
  for (const choice of all("details.choice")) {
    const printed = Object.assign(document.createElement("div"), { className: "choice", innerHTML: choice.innerHTML });
    printed.firstElementChild.outerHTML = `<p>${printed.firstElementChild.innerHTML}</p>`;
    choice.replaceWith(printed);
  }
  for (const term of all("a.term, a[href*='teaching/'], a[data-absent]")) term.replaceWith(...term.childNodes);
  const screenOnly = ".headerlink, details, .toctree-wrapper, .admonition.tip, .on-screen, .notebook-link, article > .translation-notice, a:has(> .viewcode-link), p:has(> a[download]), .ll-widget, mjx-assistive-mml, script, button, #preview, #definition";
  for (const part of all(screenOnly)) part.remove();
  for (const cell of all("div.cell:not(:has(img, pre, table, p))")) cell.remove();
  for (const part of all("[id]:not(#proof)")) part.id = nameOf(`#${part.id}`);
  for (const link of all("a[href]:not([href^=http])")) link.setAttribute("href", `#${nameOf(link.href)}`);
  for (const image of all("img")) image.setAttribute("src", image.src);
  const styles = (document.querySelector("style#maths")?.textContent ?? "").replace(/(\.\.\/)+_static/g, "../_static");
  const html = `<div class="paper-page" id="${nameOf(location.pathname)}">${text.innerHTML}</div>`;
  return { html, styles, next: document.querySelector("link[rel=next]")?.href ?? "" };
}

/** Leave a quick question its choices, and give the reasons a box of their own. @param {Element} question @param {string} id @returns {Element} */
function takeReasons(question, id) {
  question.id = id;
  const title = question.querySelector(".admonition-title").textContent;
  const innerHTML = `<p class="admonition-title"><a href="#${id}">${title}</a></p>`;
  const reasons = Object.assign(document.createElement("div"), { className: "admonition solution", id: `answer-${id}`, innerHTML });
  for (const { children: [choice, ...reason] } of question.querySelectorAll(".choice")) {
    reason[0].prepend(`${choice.textContent.split(" ")[0]} `);
    reasons.append(...reason);
  }
  question.insertAdjacentHTML("beforeend", `<p><a href="#${reasons.id}">${tr("Answer on page {page}", FOLIO)}</a></p>`);
  return reasons;
}

/** Move each chapter's solutions and answers to the back, and leave a link. @param {Element} book */
function moveSolutions(book) {
  const back = Object.assign(document.createElement("div"), { className: "paper-page", id: "solutions", innerHTML: `<h1>${tr("Solutions")}</h1>` });
  for (const chapter of book.querySelectorAll(".paper-page:has(.exercise)")) {
    const section = Object.assign(document.createElement("section"), { id: `solutions-${chapter.id}` });
    section.append(Object.assign(document.createElement("h2"), { textContent: chapter.querySelector("h1").textContent }));
    chapter.querySelectorAll(".question").forEach((question, i) => section.append(takeReasons(question, `question-${i}-${chapter.id}`)));
    for (const exercise of chapter.querySelectorAll(".exercise")) {
      // A short answer is folded inside its exercise, and a solution follows it.
      const next = exercise.nextElementSibling;
      const solution = next?.matches(".solution") ? next : exercise.querySelector(".dropdown");
      const number = exercise.querySelector(".caption-number").textContent.trim();
      solution.id = `solution-${exercise.id}`;
      solution.classList.add("solution");
      solution.querySelector(".admonition-title").innerHTML = `<a href="#${exercise.id}">${number}</a>`;
      exercise.insertAdjacentHTML("beforeend", `<p><a href="#${solution.id}">${tr("Solution on page {page}", FOLIO)}</a></p>`);
      exercise.style.marginBottom = "1em";
      section.append(solution);
    }
    back.append(section);
  }
  book.append(back);
}

/** Replace this page by the whole book. @param {Article[]} articles @returns {Promise<Heading[]>} */
async function join(articles) {
  const book = document.querySelector("article.bd-article");
  const rules = new Set(articles.flatMap(({ styles }) => styles.split(/(?<=\})/)));
  document.head.append(Object.assign(document.createElement("style"), { textContent: [...rules].join("") + STYLE }));
  book.innerHTML = FRONT + articles.map(({ html }) => html).join("");
  book.querySelector(".paper-page h1").textContent = tr("Welcome");
  moveSolutions(book);
  for (const link of book.querySelectorAll("a[href^='#']")) if (!document.getElementById(link.hash.slice(1))) link.removeAttribute("href");
  const headings = [...book.querySelectorAll(".paper-page h1, section > h2")].map((heading) => {
    const level = Number(heading.tagName[1]);
    return { level, id: heading.closest(level === 1 ? ".paper-page" : "section").id, title: heading.textContent.trim() };
  });
  for (const { level, id, title } of headings) {
    const line = Object.assign(document.createElement("a"), { href: `#${id}`, className: `level-${level}`, textContent: title });
    line.insertAdjacentHTML("beforeend", '<span class="folio" style="text-align:right"></span>');
    book.querySelector("nav").append(line);
  }
  for (let part = book; part !== document.body; part = part.parentElement) part.parentElement.replaceChildren(part);
  await Promise.all([...document.images].map((image) => image.decode()));
  await document.fonts.ready;
  return headings;
}

/** @param {Record<string, number>} pages */
function number(pages) {
  for (const folio of document.querySelectorAll(".folio")) folio.textContent = String(pages[folio.closest("a").hash.slice(1)] + 1);
}

window.paper = { article, join, number };
