// The searchable listing at the end of a report. Only the lines on show are in
// the DOM, so a report of any size opens at once. Text enters the page as text.

/**
 * A line covers the steps, or seconds, of one group up to `end`.
 * @typedef {object} Line
 * @property {number} group
 * @property {number} end
 * @property {boolean} wrong
 * @property {() => HTMLElement} draw
 */

/**
 * @typedef {object} Source
 * @property {(system: number, query: string, room: Room) => Line[]} lines those that match; all, for no query
 * @property {(system: number, group: number) => [string, string]} heading a group's name, and a word on it
 * @typedef {{width: number, font: string}} Room
 */

/** The number of lines that are added at a time. */
const BATCH = 50;
/** The room between the margins of A4 or Letter, and the style sheet's size of type there. */
const PAPER = { width: 680, font: "11px system-ui, sans-serif" };

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} text */
export const fold = (text) => text.normalize().toLowerCase();

/** @param {number} seconds */
export const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

/** @returns {unknown} */
export const pageData = () => JSON.parse(part("data").textContent ?? "");

export class Listing {
  system = /** @type {HTMLSelectElement} */ (part("system"));
  search = /** @type {HTMLInputElement} */ (part("search"));
  errorsOnly = /** @type {HTMLInputElement} */ (part("errors-only"));
  box = part("lines");
  /** @type {Line[]} */
  lines = [];
  /** The lines on show are those from `first` up to `last`. */
  first = 0;
  last = 0;
  width = 0;

  /** @param {Source} source */
  constructor(source) {
    this.source = source;
    for (const control of [this.system, this.search, this.errorsOnly]) control.addEventListener("input", () => this.filter());
    part("more").addEventListener("click", () => this.extend(BATCH));
    part("all").addEventListener("click", () => this.show(0, Infinity));
    part("earlier").addEventListener("click", () => this.show(this.first - BATCH, this.last));
    document.addEventListener("click", (event) => this.follow(event.target));
    addEventListener("resize", () => this.box.clientWidth !== this.width && !matchMedia("print").matches && this.refit());
    addEventListener("beforeprint", () => this.refit(PAPER));
    addEventListener("afterprint", () => this.refit());
    this.filter();
  }

  /** @param {Room} [room] */
  select(room) {
    this.width = this.box.clientWidth;
    room ??= { width: this.width, font: "14px system-ui, sans-serif" };
    const found = this.source.lines(this.system.selectedIndex, fold(this.search.value).trim(), room);
    this.lines = this.errorsOnly.checked ? found.filter((line) => line.wrong) : found;
  }

  filter() {
    document.querySelectorAll("article").forEach((article, i) => article.classList.toggle("other", i !== this.system.selectedIndex));
    this.select();
    this.show(0, BATCH);
  }

  /**
   * Breaks the lines anew, and keeps the same passages on show.
   * @param {Room} [room]
   */
  refit(room) {
    const [before, last] = [this.lines[this.first - 1], this.lines[this.last - 1]];
    this.select(room);
    this.show(before ? this.indexOf(before.group, before.end) : 0, last ? this.indexOf(last.group, last.end - 1) + 1 : BATCH);
  }

  /**
   * Returns the line that holds a step of a group, or else the next.
   * @param {number} group
   * @param {number} step
   */
  indexOf(group, step) {
    const index = this.lines.findIndex((line) => line.group > group || (line.group === group && line.end > step));
    return index < 0 ? this.lines.length - 1 : index;
  }

  /**
   * @param {number} first
   * @param {number} last
   */
  show(first, last) {
    this.first = this.last = Math.max(0, first);
    this.box.replaceChildren();
    this.extend(last - this.first);
  }

  /** @param {number} count */
  extend(count) {
    const { lines } = this;
    for (const end = Math.min(lines.length, this.last + count); this.last < end; this.last++) {
      const line = lines[this.last];
      if (this.last === this.first || line.group !== lines[this.last - 1].group) {
        const [name, about] = this.source.heading(this.system.selectedIndex, line.group);
        this.box.append(element("h3", "", element("bdi", "", name), element("span", "", about)));
      }
      this.box.append(line.draw());
    }
    part("earlier").hidden = this.first === 0;
    part("more").hidden = this.last === lines.length;
    part("all").hidden = this.last - this.first === lines.length;
    part("count").textContent = this.summary();
  }

  /** Says what is on show, which on paper stands in for the controls. */
  summary() {
    const [first, last, total] = [this.first + 1, this.last, this.lines.length].map((n) => n.toLocaleString("en"));
    const query = this.search.value.trim();
    return [
      this.lines.length ? `Lines ${first} to ${last} of ${total}` : "No lines",
      this.errorsOnly.checked && "with errors",
      query && `that match “${query}”`,
      this.system.length > 1 && `for ${this.system.value}`,
    ].filter(Boolean).join(" ");
  }

  /**
   * Goes from a confusion, or a column of the chart, to its lines.
   * @param {EventTarget | null} target
   */
  follow(target) {
    const from = target instanceof Element && target.closest("[data-query], [data-group]");
    if (!(from instanceof HTMLElement)) return;
    this.search.value = from.dataset.query?.trim() ?? "";
    this.select();
    const first = from.dataset.group ? this.indexOf(Number(from.dataset.group), Number(from.dataset.step)) : 0;
    this.show(first, first + BATCH);
    part("listing").scrollIntoView();
  }
}
