// Draws a spline, a level and where they meet. The knots, the control points and the level move.

import { byId } from "./dom.js";
import { Sheet } from "./sheet.js";

const SAMPLES_PER_SPAN = 32;

/** By de Boor, and only for drawing. Each span is drawn alone, so that a jump shows as a gap. */
function valueAt({ knots, coefficients, degree }, span, x) {
  let row = coefficients.slice(span - degree, span + 1);
  while (row.length > 1) {
    row = row.slice(1).map((next, i) => {
      const [from, to] = [knots[span - row.length + 2 + i], knots[span + 1 + i]];
      return row[i] + ((x - from) / (to - from)) * (next - row[i]);
    });
  }
  return row[0];
}

function traced(spline, span) {
  const [from, to] = spline.knots.slice(span, span + 2);
  const places = Array.from({ length: SAMPLES_PER_SPAN + 1 }, (_, i) => from + ((to - from) * i) / SAMPLES_PER_SPAN);
  return places.map((x) => [x, valueAt(spline, span, x)]);
}

/** A coefficient stands above the mean of its B-spline's inner knots, or at degree 0 of its two knots. */
function controlPoint({ knots, coefficients, degree }, i) {
  const near = degree ? knots.slice(i + 1, i + degree + 1) : knots.slice(i, i + 2);
  return [near.reduce((sum, knot) => sum + knot / near.length, 0), coefficients[i]];
}

const polygon = (spline) => spline.coefficients.map((_, i) => controlPoint(spline, i));

export class SplineBoard {
  #sheet = new Sheet(byId("spline-board"), byId("spline-help"), byId("spline-snap"), () => this.#shapes());
  #spline = null;
  // The knots in the order of their handles, which may pass each other.
  #placed = [];
  #findings = [];
  #onMove;

  /** `onMove(name, value)` hears of the field that a handle has changed. */
  constructor(onMove) {
    this.#onMove = onMove;
  }

  /** Takes {knots, coefficients, degree, level}. Where their counts do not fit there is nothing to draw. */
  setSpline(spline) {
    const { knots, coefficients, degree, level } = spline;
    const rising = knots.every((knot, i) => !i || knot >= knots[i - 1]);
    const fits = rising && degree >= 0 && degree < coefficients.length && knots.length === coefficients.length + degree + 1;
    [this.#spline, this.#placed, this.#findings] = [fits ? spline : null, [...knots], []];
    if (!fits) return this.#sheet.reset([], []);
    const handles = [...coefficients.map((_, i) => this.#point(i)), ...knots.map((_, i) => this.#knot(i)), this.#level()];
    this.#sheet.reset([...polygon(spline), [knots[0], level], [knots.at(-1), level]], handles, false);
  }

  setFindings(findings) {
    this.#findings = findings;
    this.#sheet.draw();
  }

  #change(name, value) {
    this.#spline = { ...this.#spline, [name]: value };
    this.#onMove(name, value);
  }

  #point(i) {
    return {
      classes: "first",
      axes: [1],
      at: () => controlPoint(this.#spline, i),
      label: () => `Control point ${i + 1}, with coefficient ${this.#spline.coefficients[i]}`,
      move: ([, y]) => this.#change("coefficients", this.#spline.coefficients.map((old, j) => (j === i ? y : old))),
    };
  }

  #knot(i) {
    const below = () => this.#placed.slice(0, i).filter((knot) => knot === this.#placed[i]).length;
    return {
      classes: "knot second",
      axes: [0],
      at: () => [this.#placed[i], this.#sheet.gridLine(1, 1.25 + below())],
      label: () => `Knot ${i + 1}, at ${this.#placed[i]}`,
      move: ([x]) => {
        this.#placed[i] = x;
        this.#change("knots", [...this.#placed].sort((a, b) => a - b));
      },
    };
  }

  #level() {
    return {
      classes: "level",
      axes: [1],
      at: () => [this.#sheet.gridLine(0, 31.25), this.#spline.level],
      label: () => `The level, at ${this.#spline.level}`,
      move: ([, y]) => this.#change("level", y),
    };
  }

  #shapes() {
    const [sheet, spline] = [this.#sheet, this.#spline];
    if (!spline) return [];
    const { knots, coefficients, degree, level } = spline;
    const edges = (axis) => [sheet.gridLine(axis, 0), sheet.gridLine(axis, Infinity)];
    const atLevel = (classes, ends) => sheet.path(classes, ends.map((x) => [x, level]));
    const spans = coefficients.map((_, i) => i).filter((i) => i >= degree && knots[i] < knots[i + 1]);
    return [
      ...[...new Set(knots)].map((knot) => sheet.path("polygon second", edges(1).map((y) => [knot, y]))),
      atLevel("level", edges(0)),
      ...this.#findings.filter(({ stretch }) => stretch).map(({ kind, stretch }) => atLevel(`stretch ${kind}`, stretch)),
      sheet.path("polygon first", polygon(spline)),
      ...spans.map((span) => sheet.path("curve first", traced(spline, span))),
      ...this.#findings.flatMap(({ kind, x, stretch }, i) => sheet.mark(kind, [x, level], i + 1, !stretch)),
    ];
  }
}
