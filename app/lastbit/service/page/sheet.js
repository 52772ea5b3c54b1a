// Squared paper to draw on, with handles that move by pointer, touch and keys.

import { html, onResize, svg, through } from "./dom.js";
import { brief } from "./format.js";

// The sheet is this many grid steps wide and high. A step is a power of two, so snapped points are exact.
const SIZE = [32, 20];
const HOME = { starts: [0, 0], steps: [0.25, 0.25] };
const FINE_STEPS = 64;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const clamp = (x, low, high) => Math.min(Math.max(x, low), high);

function viewOf(points, sameScale) {
  if (points.every((point) => point.every((x, axis) => x >= 0 && x <= SIZE[axis] * HOME.steps[axis]))) return HOME;
  const halves = [0, 1].map((axis) => [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[axis] / 2))));
  const needed = halves.map(([low, high], axis) => 2 * ((high - low) / (SIZE[axis] - 3)));
  const steps = needed.map((own, axis) => 2 ** Math.ceil(Math.log2((sameScale ? Math.max(...needed) : own) || HOME.steps[axis])));
  const starts = halves.map(([low, high], axis) => (Math.round((low + high) / steps[axis]) - SIZE[axis] / 2) * steps[axis]);
  return { starts, steps };
}

export class Sheet {
  #element;
  #help;
  #snap;
  #shapes;
  #view = HOME;
  #handles = [];

  /** `help` describes the handles, `snap` is the checkbox that keeps them on the grid, and `shapes()` is the drawing. */
  constructor(element, help, snap, shapes) {
    [this.#element, this.#help, this.#snap, this.#shapes] = [element, help, snap, shapes];
    onResize(element, () => this.draw());
  }

  /**
   * Brings the points into view, with these handles. Each is {classes, at(), label(), move(point)}, and may have
   * `axes`, which are those that it moves along.
   */
  reset(points, handles, sameScale = true) {
    this.#view = viewOf(points, sameScale);
    for (const { button } of this.#handles) button.remove();
    this.#handles = handles.map((handle) => ({ ...handle, button: this.#button({ axes: [0, 1], ...handle }) }));
    this.draw();
  }

  /** The coordinate that lies this many grid steps from the left (axis 0) or the bottom, or else on the far edge. */
  gridLine(axis, count) {
    return this.#view.starts[axis] + Math.min(count, SIZE[axis]) * this.#view.steps[axis];
  }

  pixel(point) {
    const { starts, steps } = this.#view;
    const [x, y] = point.map((x, axis) => clamp(x / steps[axis] - starts[axis] / steps[axis] || 0, -1e4, 1e4) * this.#cell());
    return [x, this.#element.clientHeight - y];
  }

  path(classes, points) {
    return svg("path", { class: classes, d: through(points.map((point) => this.pixel(point))) });
  }

  /** SVG path data in the sheet's own coordinates. Dragging it drags the handle of this index, if one is given. */
  outline(classes, d, handle) {
    const { starts, steps } = this.#view;
    const [x, y] = steps.map((step) => this.#cell() / step);
    const transform = `matrix(${x} 0 0 ${-y} ${-starts[0] * x} ${this.#element.clientHeight + starts[1] * y})`;
    const path = svg("path", { class: classes, d, transform });
    path.addEventListener("pointerdown", (event) => this.#handles[handle]?.button.dispatchEvent(new PointerEvent(event.type, event)));
    return path;
  }

  /** The number of an item in the list beside the sheet, with a dot if the item is a point. */
  mark(kind, point, number, isPoint) {
    const [x, y] = this.pixel(point);
    const label = svg("text", { class: `number ${kind}`, x: x + 5, y: isPoint ? y - 12 : y + 26 }, number);
    return isPoint ? [svg("circle", { class: kind, cx: x, cy: y, r: 6.5 }), label] : [label];
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.#element;
    this.#element.querySelector("svg").replaceChildren(...this.#grid(), ...this.#shapes());
    for (const { at, label, button } of this.#handles) {
      const [x, y] = this.pixel(at());
      Object.assign(button.style, { left: `${(100 * x) / width}%`, top: `${(100 * y) / height}%` });
      button.setAttribute("aria-label", label());
    }
  }

  #button(handle) {
    const button = html("button", { class: `handle ${handle.classes}`, "aria-describedby": this.#help.id });
    const grain = (axis, fine) => this.#view.steps[axis] / (fine ? FINE_STEPS : 1);
    let grabbed;
    button.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      grabbed = { x: event.clientX, y: event.clientY, point: handle.at() };
      button.setPointerCapture(event.pointerId);
    });
    button.addEventListener("pointermove", (event) => {
      if (!grabbed || !button.hasPointerCapture(event.pointerId)) return;
      const moved = [event.clientX - grabbed.x, grabbed.y - event.clientY];
      const fine = event.shiftKey || !this.#snap.checked;
      const free = grabbed.point.map((x, axis) => x + (moved[axis] / this.#cell()) * this.#view.steps[axis]);
      this.#move(handle, free.map((x, axis) => Math.round(x / grain(axis, fine)) * grain(axis, fine)));
    });
    button.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow || event.altKey || event.metaKey) return;
      event.preventDefault();
      // From between two lines of the grid, the next one in that direction.
      const next = (x, sign, step) => (this.#snap.checked ? sign * (Math.floor((sign * x) / step) + 1) * step : x + sign * step);
      this.#move(handle, handle.at().map((x, axis) => (arrow[axis] ? next(x, arrow[axis], grain(axis, event.shiftKey)) : x)));
    });
    this.#element.append(button);
    return button;
  }

  #move({ axes, at, move }, wanted) {
    const within = (axis) => clamp(wanted[axis], this.gridLine(axis, 0), this.gridLine(axis, Infinity));
    const point = at().map((old, axis) => (axes.includes(axis) ? within(axis) : old));
    if (!point.every(Number.isFinite) || String(point) === String(at())) return;
    move(point);
    this.draw();
  }

  /** A grid step, in pixels. */
  #cell() {
    return this.#element.clientWidth / SIZE[0];
  }

  #grid() {
    const { clientWidth: width, clientHeight: height } = this.#element;
    const lines = (axis, line, label) =>
      Array.from({ length: SIZE[axis] - 1 }, (_, i) => {
        const [value, offset] = [this.gridLine(axis, i + 1), (i + 1) * this.#cell()];
        if ((value / this.#view.steps[axis]) % 4) return [svg("path", { class: "fine", d: line(offset) })];
        return [svg("path", { class: "grid", d: line(offset) }), svg("text", label(offset), brief(value, 5))];
      }).flat();
    return [
      ...lines(0, (x) => `M${x} 0V${height}`, (x) => ({ x: x + 3, y: height - 6 })),
      ...lines(1, (y) => `M0 ${height - y}H${width}`, (y) => ({ x: 4, y: height - y - 3 })),
    ];
  }
}
