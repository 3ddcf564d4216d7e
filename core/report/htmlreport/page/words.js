// Lays out word alignments for the listing. words.go writes the data.
import { Listing, clock, element, fold, pageData } from "./listing.js";

/**
 * @typedef {object} Group
 * @property {string} name
 * @property {string[]} [ref] the speakers
 * @property {string[]} [hyp]
 * @property {boolean} [inexact]
 * @property {number[]} steps each an index of a link
 * @property {number[]} [refStream]
 * @property {number[]} [hypStream]
 * @property {number[]} [times]
 * @property {string} [direction] once it has been worked out
 * @typedef {{label: string, side: "ref" | "hyp", stream: number, name: string, streams?: number[]}} Lane
 * @typedef {{ref: Set<number>, hyp: Set<number>}} Found
 */

const data = /** @type {{links: string[][] | null, systems: Group[][]}} */ (pageData());
const links = (data.links ?? []).map(([kind, ref, hyp, comparedRef, comparedHyp]) => ({
  kind, ref, hyp,
  folded: { ref: fold(ref), hyp: fold(hyp) },
  pair: kind === "C" ? "" : fold(`${comparedRef || ref}→${comparedHyp || hyp}`),
}));

/** What the style sheet gives to a line's labels, and around each word. */
const [MARGIN, PADDING] = [116, 7];

/** @type {Map<string, number[]>} */
const widthsByFont = new Map();

/**
 * Returns the width of each link's column.
 * @param {string} font
 */
function columnWidths(font) {
  let widths = widthsByFont.get(font);
  if (!widths) {
    const pen = /** @type {CanvasRenderingContext2D} */ (element("canvas", "").getContext("2d"));
    pen.font = font;
    widths = links.map(({ ref, hyp }) => Math.ceil(Math.max(9, pen.measureText(ref).width, pen.measureText(hyp).width)) + PADDING);
    widthsByFont.set(font, widths);
  }
  return widths;
}

/**
 * @param {Group} group
 * @returns {Lane[]}
 */
const lanesOf = (group) => /** @type {const} */ (["ref", "hyp"]).flatMap((side) =>
  (group[side] ?? [""]).map((name, stream) => ({
    side, stream, name: fold(name), streams: group[`${side}Stream`], label: side === "ref" ? name || "ref" : `hyp ${name}`,
  })));

/**
 * Reports whether a step has a word in a lane.
 * @param {Group} group
 * @param {Lane} lane
 * @param {number} step
 */
const holds = (group, { side, stream, streams }, step) =>
  links[group.steps[step]][side] !== "" && (streams?.[step] ?? 0) === stream;

/**
 * Returns, for each side, the steps at which a query is found in the words of one speaker, or
 * which are the confusion that it names.
 * @param {Group} group
 * @param {string} query
 * @returns {Found}
 */
function search(group, query) {
  const found = { ref: new Set(), hyp: new Set() };
  if (!query) return found;
  const steps = group.steps.map((_, step) => step);
  const pair = query.replace(/\s*(->|→)\s*/, "→");
  if (pair.includes("→")) {
    const both = new Set(steps.filter((step) => links[group.steps[step]].pair === pair));
    return { ref: both, hyp: both };
  }
  for (const lane of lanesOf(group)) {
    const own = steps.filter((step) => holds(group, lane, step));
    const words = own.map((step) => links[group.steps[step]].folded[lane.side]);
    // Chinese, scored by character, is searched for without spaces.
    const gap = /^[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}]+$/u.test(query) ? "" : " ";
    const text = words.join(gap);
    let [word, start] = [0, 0];
    for (let at = text.indexOf(query); at >= 0; at = text.indexOf(query, at + query.length)) {
      for (; word < words.length && start < at + query.length; start += words[word++].length + gap.length) {
        if (start + words[word].length > at) found[lane.side].add(own[word]);
      }
    }
  }
  return found;
}

/** Matches a word whose first letter is written from right to left. */
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arab}\p{sc=Hebr}\p{sc=Syrc}\p{sc=Thaa}\p{sc=Nkoo}\p{sc=Adlm}]/u;

/**
 * Returns the direction in which most of a group's words are written.
 * @param {Group} group
 */
function directionOf(group) {
  group.direction ??= 2 * group.steps.filter((link) => RIGHT_TO_LEFT.test(links[link].ref || links[link].hyp)).length > group.steps.length ? "rtl" : "ltr";
  return group.direction;
}

/**
 * @param {Group} group
 * @param {number[]} steps
 * @param {Found} found
 */
function drawWords(group, steps, found) {
  const table = element("table", "");
  for (const lane of lanesOf(group)) {
    const alone = (group[lane.side]?.length ?? 1) === 1;
    if (!alone && !steps.some((step) => holds(group, lane, step))) continue;
    const label = Object.assign(element("th", "", lane.label), { title: lane.label });
    table.append(element("tr", lane.side, label, ...steps.map((step) => {
      const link = links[group.steps[step]];
      if (!holds(group, lane, step)) return element("td", "");
      return element("td", found[lane.side].has(step) ? `${link.kind} found` : link.kind, link[lane.side]);
    })));
  }
  const kinds = steps.map((step) => links[group.steps[step]].kind);
  const time = element("th", "", group.times ? clock(Math.max(0, group.times[steps[0]])) : "");
  table.append(element("tr", "marks", time, ...kinds.map((kind) => element("td", kind, kind === "C" ? "" : kind))));
  return Object.assign(element("div", "line", table), { dir: directionOf(group) });
}

/**
 * Breaks a group's steps into runs that fit a width.
 * @param {Group} group
 * @param {number[]} widths
 * @param {number} width
 */
function wrap(group, widths, width) {
  /** @type {number[][]} */
  const runs = [];
  let used = Infinity;
  group.steps.forEach((link, step) => {
    if (used + widths[link] > width) {
      runs.push([]);
      used = MARGIN;
    }
    runs[runs.length - 1].push(step);
    used += widths[link];
  });
  return runs;
}

new Listing({
  lines: (system, query, room) => data.systems[system].flatMap((group, index) => {
    const found = search(group, query);
    const whole = fold(group.name).startsWith(query);
    const named = whole ? [] : lanesOf(group).filter((lane) => lane.name === query);
    if (!whole && found.ref.size + found.hyp.size + named.length === 0) return [];
    /** @param {number} step */
    const matches = (step) => found.ref.has(step) || found.hyp.has(step) || named.some((lane) => holds(group, lane, step));
    return wrap(group, columnWidths(room.font), room.width)
      .filter((steps) => whole || steps.some(matches))
      .map((steps) => ({
        group: index,
        end: steps[steps.length - 1] + 1,
        wrong: steps.some((step) => links[group.steps[step]].kind !== "C"),
        draw: () => drawWords(group, steps, found),
      }));
  }),
  heading(system, index) {
    const group = data.systems[system][index];
    const counts = [..."CSDIW"].map((kind) => [kind, group.steps.filter((link) => links[link].kind === kind).length]);
    const about = counts.filter(([, n]) => n).map((count) => count.join(" "));
    return [group.name, [...about, ...(group.inexact ? ["not exact"] : [])].join(" · ")];
  },
});
