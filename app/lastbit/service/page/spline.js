// The Spline view: keeps the fields and the board in step, and lists where the spline has the level.

import { Channel } from "./channel.js";
import { curlBox } from "./curl.js";
import { byId } from "./dom.js";
import { readNumber, setProblem } from "./fields.js";
import { listFindings, presetButtons } from "./findings.js";
import { Reader } from "./reader.js";
import { SplineBoard } from "./spline-board.js";

const QUADRATIC = { degree: 2, knots: [1, 1, 1, 3, 5, 7, 7, 7], level: 2.5 };
const PRESETS = {
  Wave: { degree: 3, knots: [0.75, 0.75, 0.75, 0.75, 2.5, 4, 5.5, 7, 7, 7, 7], coefficients: [1.75, 4.5, 1, 4.75, 1, 2, 4], level: 2.5 },
  "At a knot": { ...QUADRATIC, coefficients: [2, 1.5, 3.5, 4.5, 1.5] },
  Touching: { ...QUADRATIC, coefficients: [4.5, 4, 2, 4, 4.5] },
  "Flat stretch": { ...QUADRATIC, coefficients: [4.5, 2.5, 2.5, 2.5, 1.25] },
  Jump: { ...QUADRATIC, knots: [1, 1, 1, 4, 4, 4, 7, 7, 7], coefficients: [1.5, 4.5, 3.5, 1.5, 1, 4] },
};
const KINDS = { root: ["root", "roots"], flat: ["stretch", "stretches"], jump: ["jump", "jumps"] };
const LISTS = ["knots", "coefficients"];
const FIELDS = [...LISTS, "degree", "level"];
// Drawing many more would freeze the page.
const MOST_NUMBERS = 200;

const idOf = (name) => `spline-${name}`;
const readers = {};
const lists = {};
let board, channel, showCurl, markPreset;

function setField(name, value) {
  if (!LISTS.includes(name)) {
    byId(idOf(name)).value = value;
    return;
  }
  lists[name] = value;
  readers[name].write(value.join(", "));
}

/** The numbers, or undefined once the fault is shown. */
function listOf(name, rows) {
  if (rows.length > 1 && rows[0].length > 1) return setProblem(idOf(name), "Give one row or one column of numbers.");
  const numbers = rows.flat();
  return numbers.length > MOST_NUMBERS ? setProblem(idOf(name), `This page draws at most ${MOST_NUMBERS} ${name}.`) : numbers;
}

function show({ roots, stretches, jumps }, { knots }) {
  const notes = ({ value, multiplicity }) => [
    ...(multiplicity > 1 ? [`multiplicity ${multiplicity}`] : []),
    ...(knots.includes(value) ? ["at a knot"] : []),
  ];
  const findings = [
    ...roots.map((root) => ({ kind: "root", x: root.value, facts: [`x = ${root.value}`, ...notes(root)] })),
    ...stretches.map(([from, to]) => ({ kind: "flat", x: from / 2 + to / 2, stretch: [from, to], facts: [`x = ${from} to ${to}`] })),
    ...jumps.map((x) => ({ kind: "jump", x, facts: [`x = ${x}`, "a step, without the level itself"] })),
  ].sort((a, b) => a.x - b.x);
  board.setFindings(findings);
  listFindings("solutions", findings, KINDS, "The spline does not reach the level");
}

function update(dragging = false) {
  const body = { ...lists, degree: readNumber(idOf("degree")), level: readNumber(idOf("level"), 0) };
  if (FIELDS.some((name) => (body[name] ?? null) === null)) {
    board.setFindings([]);
    showCurl(null);
    return channel.cancel();
  }
  if (!dragging) board.setSpline(body);
  showCurl(body);
  channel.run((send) => send("roots/spline", body), (reply) => show(reply, body), dragging);
}

function loadPreset(preset) {
  for (const name of FIELDS) setField(name, PRESETS[preset][name]);
  markPreset(preset);
  update();
}

export function startSpline() {
  channel = new Channel(byId("solutions"), (loc) => (FIELDS.includes(loc[1]) ? idOf(loc[1]) : undefined));
  showCurl = curlBox(byId("spline"), "This request", "roots/spline");
  markPreset = presetButtons(byId("spline-presets"), Object.keys(PRESETS), loadPreset);
  board = new SplineBoard((name, value) => {
    setField(name, value);
    markPreset(null);
    update(true);
  });
  for (const name of LISTS) {
    readers[name] = new Reader(idOf(name), "read/points", (reply) => {
      lists[name] = reply && listOf(name, reply.points);
      update();
    });
  }
  for (const name of FIELDS) {
    byId(idOf(name)).addEventListener("input", () => {
      markPreset(null);
      if (name in readers) readers[name].read();
      else update();
    });
  }
  loadPreset("Wave");
}
