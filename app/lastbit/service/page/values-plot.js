// A named method's values and error band against the correctly rounded curve, as a picture and in words.

import { frame, ticks } from "./axes.js";
import { byId, html, svg, table, through } from "./dom.js";
import { brief, methodName } from "./format.js";

const finite = (x) => Math.min(Math.max(x, -Number.MAX_VALUE), Number.MAX_VALUE);

/** Deep in a zoom the ticks share most digits, so they count from the shortest number in view. */
function parameterAxis([from, to], count) {
  const middle = from / 2 + to / 2;
  let origin = 0;
  if (to - from < 1e-3 * Math.abs(middle)) {
    const shortened = Array.from({ length: 17 }, (_, i) => Number(middle.toPrecision(i + 1)));
    origin = shortened.find((x) => x >= from && x <= to);
  }
  const labels = ticks([from - origin, to - origin], count).map((tick) => [origin + tick, brief(tick, 6)]);
  return { range: [from, to], ticks: labels, title: origin ? `t ${origin > 0 ? "−" : "+"} ${Math.abs(origin)}` : "t" };
}

/** Holds both curves, and the band where the exact curve is nearest zero. */
function valueAxis({ exact, named }) {
  const sizes = exact.values.map(Math.abs);
  const i = sizes.indexOf(Math.min(...sizes));
  const band = [-1, 1].map((side) => finite(exact.values[i] + side * named.error_bounds[i]));
  const all = [...exact.values, ...named.values, ...band];
  const [low, high] = [Math.min(...all), Math.max(...all)];
  const margin = Math.max(high / 25 - low / 25, Math.abs(high) * 1e-15, 1e-320);
  const range = [finite(low - margin), finite(high + margin)];
  return { range, ticks: ticks(range, 6).map((tick) => [tick, brief(tick, 3)]), title: "p(t)" };
}

/** `range` may be newer than the samples: they then move with the gesture until the next ones arrive. */
export function drawValues(samples, range) {
  const plot = byId("values-plot");
  const { at, exact, named } = samples;
  const { area, pixel } = frame(plot, parameterAxis(range, plot.clientWidth < 500 ? 4 : 7), valueAxis(samples));
  const line = (values) => values.map((value, i) => pixel(at[i], value));
  const edge = (side) => line(exact.values.map((value, i) => finite(value + side * named.error_bounds[i])));
  area.append(
    svg("path", { class: "band", d: through([...edge(1), ...edge(-1).reverse()]) }),
    ...(named === exact ? [] : [svg("path", { class: "noise", d: through(line(named.values)) })]),
    svg("path", { class: "exact", d: through(line(exact.values)) }),
  );
}

const some = (rows) => rows.filter((_, i) => i % Math.ceil(rows.length / 21) === 0);

function describeAlone(at, { values, error_bounds: bounds }) {
  byId("values-summary").textContent = `At each of these ${at.length} points, the value is the double nearest the exact one.`;
  const rows = at.map((t, i) => [t, values[i], brief(bounds[i])]);
  byId("values-table").replaceChildren(table(["t", "correctly rounded", "its error bound"], some(rows)));
}

export function describeValues({ at, exact, named, choice }) {
  byId("noise-name").hidden = named === exact;
  if (named === exact) return describeAlone(at, exact);
  const name = `${choice.k === 1 ? "plain " : ""}${methodName(choice)}`;
  const count = (differs) => named.values.filter((value, i) => differs(value, exact.values[i])).length;
  const wrongSigns = count((a, b) => Math.sign(a) !== Math.sign(b));
  const worst = Math.max(...named.values.map((value, i) => Math.abs(value - exact.values[i])));
  const misses = count((a, b) => a !== b);
  const signs = wrongSigns ? [" and ", html("strong", {}, `gets even the sign wrong at ${wrongSigns}`)] : [];
  byId("noise-name").textContent = name;
  byId("values-summary").replaceChildren(
    `Of these ${at.length} points, ${name} misses the nearest double at ${misses || "none"}`,
    ...signs,
    `. It is off by up to ${brief(worst)}, and its proven bound reaches ${brief(Math.max(...named.error_bounds))}.`,
  );
  const rows = at.map((t, i) => [t, exact.values[i], named.values[i], brief(named.error_bounds[i])]);
  byId("values-table").replaceChildren(table(["t", "correctly rounded", name, "its error bound"], some(rows)));
}
