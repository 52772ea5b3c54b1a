// Draws two curves and what they share, with control points that move.

import { byId } from "./dom.js";
import { Sheet } from "./sheet.js";

/** Only for drawing: every number that the page reports comes from the service. */
function pointAt(points, s) {
  let row = points;
  while (row.length > 1) row = row.slice(1).map((next, i) => next.map((x, axis) => (1 - s) * row[i][axis] + s * x));
  return row[0];
}

const traced = (points, [from, to] = [0, 1]) =>
  Array.from({ length: 101 }, (_, i) => pointAt(points, from + ((to - from) * i) / 100));

export class Board {
  #sheet = new Sheet(byId("board"), byId("board-help"), byId("snap"), () => this.#shapes());
  #curves = {};
  #meetings = [];
  #onMove;

  /** `onMove(name, points)` hears of a curve whose control point was moved. */
  constructor(onMove) {
    this.#onMove = onMove;
  }

  setCurves(curves) {
    this.#curves = curves;
    this.#meetings = [];
    const handles = Object.entries(curves).flatMap(([name, points]) => points.map((_, i) => this.#handle(name, i)));
    this.#sheet.reset(Object.values(curves).flat(), handles);
  }

  setMeetings(meetings) {
    this.#meetings = meetings;
    this.#sheet.draw();
  }

  #handle(name, i) {
    const at = () => this.#curves[name][i];
    const move = (point) => {
      this.#curves[name] = this.#curves[name].map((old, j) => (j === i ? point : old));
      this.#onMove(name, this.#curves[name]);
    };
    return { classes: name, at, move, label: () => `Point ${i + 1} of the ${name} curve, at ${at().join(", ")}` };
  }

  #shapes() {
    const [sheet, { first }, shapes] = [this.#sheet, this.#curves, []];
    for (const { kind, stretch } of this.#meetings) {
      if (stretch) shapes.push(sheet.path(`stretch ${kind}`, traced(first, stretch)));
    }
    for (const [name, points] of Object.entries(this.#curves)) {
      shapes.push(sheet.path(`polygon ${name}`, points), sheet.path(`curve ${name}`, traced(points)));
    }
    this.#meetings.forEach(({ kind, point, stretch }, i) => {
      shapes.push(...sheet.mark(kind, point ?? pointAt(first, (stretch[0] + stretch[1]) / 2), i + 1, Boolean(point)));
    });
    return shapes;
  }
}
