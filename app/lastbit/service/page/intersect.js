// The Intersect view: keeps the fields and the board in step, and lists where the curves meet.

import { Board } from "./board.js";
import { Channel } from "./channel.js";
import { curlBox } from "./curl.js";
import { byId } from "./dom.js";
import { readNumber, setProblem } from "./fields.js";
import { listFindings, presetButtons } from "./findings.js";
import { Reader } from "./reader.js";

const ARCH = [[1, 1], [2.5, 4], [5.5, 4], [7, 1]];
const PRESETS = {
  Crossing: { first: ARCH, second: [[0.5, 2], [6, 4.75], [3.5, 0.5], [7.5, 3]] },
  Tangency: { first: ARCH, second: [[1.5, 4.5], [4, 2], [6.5, 4.5]] },
  // Two pieces of one parabola.
  Overlap: { first: [[1, 0.5], [3, 4.5], [5, 3.5]], second: [[3, 3.25], [5, 4.75], [7, 1.25]] },
  "Near miss": { first: ARCH, second: [[1.5, 4.5], [4, 2.001], [6.5, 4.5]], tolerance: 0.05 },
};
const KINDS = {
  crossing: ["crossing", "crossings"],
  tangency: ["tangency", "tangencies"],
  overlap: ["overlap", "overlaps"],
  contact: ["contact", "contacts"],
};
const NOT_TRANSVERSAL = "tangents parallel, or one is zero";
// Far above the service's usual limit: drawing more would freeze the page before it could refuse.
const MOST_POINTS = 200;

const readers = {};
const curves = {};
let board, channel, showCurl, markPreset;

function setCurve(name, points) {
  curves[name] = points;
  readers[name].write(points.map((point) => point.join(", ")).join("\n"));
}

/** The points, or undefined once the fault is shown. */
function drawable(name, points) {
  if (points[0].length !== 2) return setProblem(name, "Each point needs two numbers, x and y, on a line of their own or in brackets.");
  return points.length > MOST_POINTS ? setProblem(name, `This page draws at most ${MOST_POINTS} control points.`) : points;
}

function meetingsOf({ points, overlaps, contacts }) {
  const ranges = ({ s, t }) => [`s = ${s.join(" to ")}`, `t = ${t.join(" to ")}`];
  return [
    ...points.map(({ s, t, point, transversal }) => ({
      kind: transversal ? "crossing" : "tangency",
      point,
      facts: [`s = ${s}`, `t = ${t}`, `at ${point.join(", ")}`, ...(transversal ? [] : [NOT_TRANSVERSAL])],
    })),
    ...overlaps.map((each) => ({ kind: "overlap", stretch: each.s, facts: ranges(each) })),
    ...contacts.map((each) => ({ kind: "contact", stretch: each.s, facts: [...ranges(each), `distance ${each.distance}`] })),
  ];
}

function show({ results: [result] }) {
  const meetings = meetingsOf(result);
  board.setMeetings(meetings);
  listFindings("meetings", meetings, KINDS, "The curves do not meet");
}

function update(dragging = false) {
  const { first, second } = curves;
  const tolerance = readNumber("tolerance", 0);
  if (first && second && !dragging) board.setCurves({ first, second });
  if (!first || !second || tolerance === undefined) {
    board.setMeetings([]);
    showCurl(null);
    return channel.cancel();
  }
  const body = { pairs: [{ first, second }], tolerance };
  showCurl(body);
  channel.run((send) => send("intersect/curves", body), show, dragging);
}

function loadPreset(name) {
  const { first, second, tolerance = 0 } = PRESETS[name];
  setCurve("first", first);
  setCurve("second", second);
  byId("tolerance").value = tolerance;
  markPreset(name);
  update();
}

export function startIntersect() {
  channel = new Channel(byId("meetings"), (loc) => loc.find((part) => ["first", "second", "tolerance"].includes(part)));
  showCurl = curlBox(byId("intersect"), "This request", "intersect/curves");
  board = new Board((name, points) => {
    setCurve(name, points);
    markPreset(null);
    update(true);
  });
  markPreset = presetButtons(byId("presets"), Object.keys(PRESETS), loadPreset);
  for (const name of ["first", "second"]) {
    readers[name] = new Reader(name, "read/points", (reply) => {
      curves[name] = reply && drawable(name, reply.points);
      update();
    });
  }
  for (const id of ["first", "second", "tolerance"]) {
    byId(id).addEventListener("input", () => {
      markPreset(null);
      if (id in readers) readers[id].read();
      else update();
    });
  }
  loadPreset("Crossing");
}
