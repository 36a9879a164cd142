// The frame of every widget: controls bound to traits, charts, readouts, a verdict and Reset.
import { Chart } from "./chart.js";
import { colourOf, expectancySymbol, fixed, html, say, signed, SYMBOLS } from "./dom.js";
import { clamp } from "./maths.js";
import { menuOf, shownName, tr, useWording } from "./words.js";

/**
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(name: string, value: any) => void} set
 * @property {(event: string, listener: () => void) => void} on
 * @property {() => void} save_changes
 */
/** @typedef {{model: Model, el: HTMLElement}} Context */
/** @typedef {{format: (value: number) => string, step?: number, log?: boolean, range?: (population: any) => number[]}} Slider `range` is for limits that depend on the population. */

/** The label of one value of a summary. @type {(name: string, symbol: string) => string} */
function meaningOf(name, symbol) {
  if (name === "e0") return tr("Life expectancy {symbol}", { symbol });
  if (name === "e_dagger") return tr("Life disparity {symbol}", { symbol });
  return name === "entropy" ? tr("Entropy {symbol}", { symbol }) : tr("Threshold {symbol}", { symbol });
}

export class Panel {
  /** Of the table on show. */
  firstAge = 0;

  /** @param {Context} context @param {string} name @param {() => string} title Called once the wording is known. */
  constructor({ model, el }, name, title) {
    this.model = model;
    this.data = model.get("_data");
    useWording(this.data.wording);
    /** @type {Chart[]} */
    this.charts = [];
    /** Each brings one control up to date with the model. @type {(() => void)[]} */
    this.updates = [];
    /** Each moves one trait to a value that its control can show. @type {(() => void)[]} */
    this.corrections = [];
    /** @type {Record<string, HTMLOutputElement>} */
    this.outputs = {};
    const reset = html("button", { type: "button" }, tr("Reset"));
    reset.addEventListener("click", () => this.set(model.get("_start")));
    this.menus = html("div", { class: "ll-menus" });
    this.pictures = html("div", { class: "ll-charts" });
    this.sliders = html("div", { class: "ll-sliders" });
    this.readouts = html("div", { class: "ll-readouts" });
    this.verdict = html("p", { class: "ll-verdict" });
    this.announcer = html("p", { class: "ll-unseen", role: "status", "aria-live": "polite" });
    const bar = html("div", { class: "ll-bar" }, this.menus, reset);
    const parts = [bar, this.pictures, this.readouts, this.sliders, this.verdict, this.announcer];
    this.root = html("div", { class: "ll-widget", role: "group", "aria-label": title() }, ...parts);
    if (this.data.wording) this.root.lang = this.data.wording.language;
    // A notebook takes keys for commands, and the book turns its page on an arrow.
    this.root.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
      if (!(event.key === "Enter" && event.shiftKey)) event.stopPropagation();
    });
    // The book's pages send the settings that their address holds.
    el.addEventListener("settings", (/** @type {CustomEvent} */ event) => this.set(event.detail));
    el.dataset.widget = name;
    el.append(this.root);
  }

  /** @param {string} trait @returns {any} */
  get(trait) {
    return this.model.get(trait);
  }

  /** Change several traits, and redraw once. @param {Record<string, any>} traits */
  set(traits) {
    this.changing = true;
    for (const [trait, value] of Object.entries(traits)) {
      const limits = this.data.limits[trait];
      this.model.set(trait, limits ? clamp(value, limits[0], limits[1]) : value);
    }
    // One change can leave another trait out of range, as a new population can leave the year.
    for (const correct of this.corrections) correct();
    this.changing = false;
    this.model.save_changes();
    this.redraw();
    // One announcement when the hand rests, not one for each pixel of a drag.
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const values = Object.values(this.outputs).map((output) => `${output.ariaLabel} ${output.value}.`);
      this.announcer.textContent = [...values, this.verdict.textContent].join(" ");
    }, 400);
  }

  /** @param {string} description @returns {Chart} */
  chart(description) {
    this.charts.push(new Chart(this.pictures, description));
    return this.charts.at(-1);
  }

  /** A menu of [value, text] pairs. @type {(trait: string, label: string, choices: () => any[][], also?: () => object) => void} */
  menu(trait, label, choices, also = () => ({})) {
    const select = html("select", { name: trait, "aria-label": label, autocomplete: "off" });
    select.addEventListener("change", () => this.set({ [trait]: choices()[select.selectedIndex][0], ...also() }));
    this.menus.append(html("label", {}, html("span", {}, label), select));
    this.corrections.push(() => {
      const values = choices().map(([value]) => value);
      if (!values.includes(this.get(trait))) this.model.set(trait, values.at(-1));
    });
    let listed = "";
    this.updates.push(() => {
      const now = choices();
      if (listed !== JSON.stringify(now)) {
        select.replaceChildren(...now.map(([value, text]) => html("option", { value }, text)));
      }
      listed = JSON.stringify(now);
      select.selectedIndex = now.findIndex(([value]) => value === this.get(trait));
      if (select.selectedIndex < 0) select.selectedIndex = now.length - 1;
    });
  }

  /** The menu of populations. Returns a getter for the chosen one. @type {(also?: () => object, listed?: typeof menuOf) => () => any} */
  populations(also, listed = menuOf) {
    /** @type {{name: string}[]} */
    const all = this.data.populations;
    const choices = listed(all.map(({ name }) => name));
    this.menu("population", tr("Population"), () => choices, also);
    this.population = () => all.find(({ name }) => name === this.get("population"));
    return this.population;
  }

  /** @type {(trait: string, label: string) => void} */
  checkbox(trait, label) {
    const input = html("input", { type: "checkbox", name: trait, autocomplete: "off" });
    input.addEventListener("change", () => this.set({ [trait]: input.checked }));
    this.sliders.append(html("label", { class: "ll-check" }, input, label));
    this.updates.push(() => (input.checked = this.get(trait)));
  }

  /** Boxes that make a list, and serve as the legend. @type {(trait: string, label: string, names: string[], colours: string[]) => void} */
  choices(trait, label, names, colours) {
    const inputs = names.map((value) => html("input", { type: "checkbox", name: trait, value, autocomplete: "off" }));
    const swatch = (/** @type {number} */ i) => html("i", { style: `background:${colourOf(colours[i])}` });
    const boxes = inputs.map((input, i) => html("label", { class: "ll-check" }, input, swatch(i), shownName(names[i])));
    const group = html("div", { class: "ll-choices", role: "group", "aria-label": label }, ...boxes);
    group.addEventListener("change", () => this.set({ [trait]: names.filter((_, i) => inputs[i].checked) }));
    this.pictures.after(group);
    this.updates.push(() => inputs.forEach((input) => (input.checked = this.get(trait).includes(input.value))));
  }

  /** @type {(label: string, action: () => void) => void} */
  button(label, action) {
    this.sliders.append(html("button", { type: "button" }, label));
    this.sliders.lastChild.addEventListener("click", action);
  }

  /** @type {(trait: string, label: string, options: Slider) => void} */
  slider(trait, label, { format, step = 0.02, log = false, range }) {
    const limits = () => (range ? range(this.population()) : this.data.limits[trait]);
    const input = html("input", { type: "range", name: trait, step, "aria-label": label, autocomplete: "off" });
    if (range) {
      const ends = this.data.populations.flatMap(range);
      Object.assign(input.dataset, { lowest: Math.min(...ends), highest: Math.max(...ends) });
      this.corrections.push(() => this.model.set(trait, clamp(this.get(trait), ...limits())));
    }
    const shown = html("span", { "aria-hidden": "true" });
    const position = log ? Math.log10 : Number;
    input.addEventListener("input", () => this.set({ [trait]: log ? 10 ** input.value : Number(input.value) }));
    this.sliders.append(html("label", {}, html("span", {}, label), shown, input));
    this.updates.push(() => {
      const [low, high] = limits();
      // Steps count from the minimum, so a logarithmic slider starts on a step that leads to ×1.
      input.min = log ? (Math.floor(position(low) / step) * step).toFixed(2) : low;
      input.max = position(high);
      input.value = position(this.get(trait));
      input.ariaValueText = format(clamp(this.get(trait), low, high));
      say(shown, input.ariaValueText);
    });
  }

  /** Show a number, in a readout made on first use. @type {(quantity: string, label: string, colour: string, value: number, text: string, note?: string) => void} */
  show(quantity, label, colour, value, text, note = "") {
    if (!this.outputs[quantity]) {
      const attributes = { "data-quantity": quantity, "aria-live": "off" };
      const output = html("output", { ...attributes, style: `color:${colourOf(colour)}` });
      this.readouts.append(html("div", {}, html("span"), output, html("small")));
      this.outputs[quantity] = output;
    }
    const output = this.outputs[quantity];
    output.ariaLabel = label;
    say(output.previousSibling, label);
    say(output, text);
    output.style.setProperty("--ll-characters", String(text.length));
    output.dataset.value = String(value);
    say(output.nextSibling, note);
  }

  /** Show values of summary(). @type {(values: Record<string, number>, note?: (name: string) => string) => void} */
  showSummary(values, note = () => "") {
    for (const [name, value] of Object.entries(values)) {
      const text = fixed(value, name === "entropy" ? 4 : 2);
      const symbol = name === "e0" ? expectancySymbol(this.firstAge) : SYMBOLS[name];
      this.show(name, meaningOf(name, symbol), name, value, text, note(name));
    }
  }

  /** Show a summary, and how far it is from another. @type {(now: Record<string, number>, was: Record<string, number>) => void} */
  showChange(now, was) {
    this.showSummary(now, (name) => {
      const [change, digits] = [now[name] - was[name], name === "entropy" ? 4 : 2];
      return Math.abs(change) >= 10 ** -digits / 2 ? tr("{change} overall", { change: signed(change, digits) }) : "";
    });
  }

  /** Draw now, and whenever a trait or the width changes. @param {() => string} draw Returns the verdict. */
  run(draw) {
    this.redraw = () => {
      if (this.changing) return;
      for (const update of this.updates) update();
      say(this.verdict, draw());
      for (const chart of this.charts) chart.finish();
    };
    for (const trait of Object.keys(this.get("_start"))) this.model.on(`change:${trait}`, this.redraw);
    const resize = () => {
      for (const chart of this.charts) chart.measure();
      this.redraw();
    };
    resize();
    const observer = new ResizeObserver(resize);
    observer.observe(this.pictures);
    return () => observer.disconnect();
  }
}
