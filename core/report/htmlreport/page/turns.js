// Lays out speakers' turns for the listing. turns.go writes the data.
import { Listing, clock, element, fold, pageData } from "./listing.js";

/**
 * @typedef {[start: number, end: number, side: number, what: number]} Mark
 * @typedef {{ref: string, hyp: string, marks?: Mark[]}} Lane
 * @typedef {{name: string, lanes?: Lane[]}} Channel
 */

const systems = /** @type {Channel[][]} */ (pageData());

/** The milliseconds in a line. */
const MINUTE = 60_000;
/** The class and the name of each kind of mark. */
const KINDS = [["", "Turn"], ["D", "Miss"], ["I", "False alarm"], ["S", "Speaker error"]];
/** A turn is drawn for a day at most, so that a mistyped time cannot hang the page. */
const LONGEST = 24 * 60;

/**
 * Returns the minutes in which anyone speaks, in order, each with its marks by lane.
 * @param {Channel} channel
 */
function minutesOf(channel) {
  /** @type {Map<number, Map<Lane, Mark[]>>} */
  const minutes = new Map();
  for (const lane of channel.lanes ?? []) {
    for (const mark of lane.marks ?? []) {
      const first = Math.max(0, Math.floor(mark[0] / MINUTE));
      for (let minute = first; minute * MINUTE < mark[1] && minute < first + LONGEST; minute++) {
        const lanes = minutes.get(minute) ?? new Map();
        if (!lanes.has(lane)) minutes.set(minute, lanes.set(lane, []));
        lanes.get(lane).push(mark);
      }
    }
  }
  return [...minutes].sort(([a], [b]) => a - b);
}

/**
 * @param {number} minute
 * @param {Mark} mark
 */
function drawMark(minute, [start, end, side, what]) {
  const [from, to] = [start, end].map((time) => Math.min(100, Math.max(0, 100 * (time / MINUTE - minute))));
  const mark = element("i", `${KINDS[what][0]} ${side ? "hyp" : "ref"}`);
  mark.title = `${KINDS[what][1]}, ${start / 1000} to ${end / 1000} s`;
  Object.assign(mark.style, { left: `${from}%`, width: `${to - from}%` });
  return mark;
}

/**
 * @param {Lane} lane
 * @param {string} query
 */
const speaks = (lane, query) => [lane.ref, lane.hyp].some((name) => fold(name).includes(query));

/**
 * @param {number} minute
 * @param {Map<Lane, Mark[]>} lanes
 * @param {string} query
 */
function drawTurns(minute, lanes, query) {
  const line = element("div", "line turns", element("b", "", clock(60 * minute)), element("b", ""));
  for (const [lane, marks] of lanes) {
    const title = `${lane.ref || "(nobody)"} = ${lane.hyp || "(nobody)"}`;
    const label = Object.assign(element("span", query && speaks(lane, query) ? "found" : "", title), { title });
    line.append(label, element("div", "", ...marks.map((mark) => drawMark(minute, mark))));
  }
  return line;
}

const minutesBySystem = systems.map((channels) => channels.map(minutesOf));

new Listing({
  lines: (system, query) => systems[system].flatMap((channel, index) => minutesBySystem[system][index]
    .filter(([, lanes]) => fold(channel.name).includes(query) || [...lanes.keys()].some((lane) => speaks(lane, query)))
    .map(([minute, lanes]) => ({
      group: index,
      end: 60 * (minute + 1),
      wrong: [...lanes.values()].some((marks) => marks.some(([, , , what]) => what > 0)),
      draw: () => drawTurns(minute, lanes, query),
    }))),
  heading: (system, index) => [systems[system][index].name, ""],
});
