// The Evaluate view: reads its fields, and asks for values, roots and a comparison of the methods.

import { Channel } from "./channel.js";
import { showComplex, startComplex } from "./complex.js";
import { curlBox } from "./curl.js";
import { byId, onResize, setOptions } from "./dom.js";
import { describeErrors, drawErrors } from "./errors-plot.js";
import { EXAMPLES } from "./examples.js";
import { readNumber, setProblem } from "./fields.js";
import { methodName } from "./format.js";
import { NUMBER_FIELDS, describeReading, fieldOfPolynomial, polynomialOf, showControls } from "./polynomial.js";
import { Reader } from "./reader.js";
import { describeValues, drawValues } from "./values-plot.js";
import { enableZoom } from "./zoom.js";

const POINTS = 401;
const WHOLE = [0, 1];
const ON_AN_INTERVAL = ["bernstein", "vs", "wang_ball", "dp"];
const FIELDS = { method: "method", k: "method", at: "to" };

let valuesChannel, errorsChannel, showCurl, reader;
let methods, wantedMethod, reading, polynomial, range, homeRange, samples, comparison;

function redraw() {
  if (samples) drawValues(samples, range);
}

function requestValues(dragging = false) {
  if (!polynomial) return;
  const [from, to] = range;
  const at = [...new Set(Array.from({ length: POINTS }, (_, i) => from + (to - from) * (i / (POINTS - 1))))];
  const [method, k] = byId("method").value.split(" ");
  const choice = { method, k: Number(k) };
  const bodies = [{ ...polynomial, at }, ...(method ? [{ ...choice, ...polynomial, at }] : [])];
  showCurl.exact(bodies[0]);
  showCurl.named(bodies[1]);
  valuesChannel.run(
    (send) => Promise.all(bodies.map((body) => send("evaluate/polynomial", body))),
    ([exact, named = exact]) => {
      samples = { at, exact, named, choice };
      describeValues(samples);
      redraw();
    },
    dragging,
  );
}

function setRange(wanted) {
  range = wanted;
  ["from", "to"].forEach((id, i) => {
    byId(id).value = range[i];
    setProblem(id, "");
  });
}

function moveTo(wanted) {
  if (!(wanted[0] < wanted[1] && Number.isFinite(wanted[1] - wanted[0]))) return;
  setRange(wanted);
  redraw();
  requestValues(true);
}

function readRange() {
  const [from, to] = [readNumber("from"), readNumber("to")];
  if (from < to && Number.isFinite(to - from)) {
    range = [from, to];
    return requestValues();
  }
  if (from !== undefined && to !== undefined) setProblem("to", from < to ? "This range is too wide." : "This must be above “From t”.");
  showCurl.exact(null);
  showCurl.named(null);
  valuesChannel.cancel();
}

/** Hermes's points, which close in on the root geometrically. They stay in [0, 1] if it is there. */
function approaching(centre) {
  const side = centre >= 0.5 ? -1 : 1;
  return [...new Set(Array.from({ length: 130 }, (_, i) => centre + side * 1.3 ** -(i + 5)))];
}

/** The range about the root in which the chosen method's error bound is as large as the values. */
function noisyRange(centre, at) {
  const [exact, plain = exact] = comparison.methods;
  const chosen = comparison.methods.find(({ method, k }) => `${method} ${k}` === byId("method").value) ?? plain;
  const edge = at.find((_, i) => Math.abs(exact.values[i]) <= 2 * chosen.error_bounds[i]) ?? centre;
  const radius = Math.max(Math.abs(edge - centre), Math.abs(centre) * 32 * Number.EPSILON) || 1e-15;
  return [centre - radius, centre + radius];
}

function requestErrors(centre, zoomIn = false) {
  if (!polynomial) return;
  const radius = Math.abs(centre) / 100 || 0.01;
  // The methods' noise shows only where the values are near zero.
  const atZero = byId("method").value && !readNumber("level", 0);
  if (zoomIn && !atZero) moveTo([centre - radius, centre + radius]);
  if (!byId("method").value) return;
  const body = { ...polynomial, at: approaching(centre) };
  showCurl.errors(body);
  errorsChannel.run(
    (send) => send("compare", body),
    (reply) => {
      comparison = reply;
      drawErrors(comparison);
      describeErrors(comparison, centre);
      if (zoomIn && atZero) moveTo(noisyRange(centre, body.at));
    },
  );
}

function listRoots(roots, otherwise) {
  const label = ({ value, multiplicity }) => `${value}${multiplicity > 1 ? ` (${multiplicity}-fold)` : ""}`;
  setOptions(byId("root"), roots.length ? roots.map((root) => [root.value, label(root)]) : [["", otherwise]]);
  byId("root").disabled = byId("zoom-root").disabled = !roots.length;
  setProblem("root", "");
}

function requestRoots() {
  const level = readNumber("level", 0);
  listRoots([], "…");
  showCurl.errors(null);
  if (!polynomial || level === undefined) return errorsChannel.cancel();
  const body = { ...polynomial, ...(level ? { level } : {}) };
  errorsChannel.run(
    // Roots have tighter limits than values, so the view goes on without them.
    (send) => send("roots", body).catch((error) => (error.status === 422 ? { roots: [], error } : Promise.reject(error))),
    ({ roots, error }) => {
      listRoots(roots, error ? "not available" : "none found");
      if (error) setProblem("root", error.message);
      const [hardest] = [...roots].sort((a, b) => b.multiplicity - a.multiplicity || b.condition_number - a.condition_number);
      if (hardest) byId("root").value = hardest.value;
      requestErrors(hardest?.value ?? range[0] / 2 + range[1] / 2);
    },
  );
}

function readPolynomial() {
  showControls(reading);
  polynomial = reading && polynomialOf(reading);
  if (polynomial) listMethods();
  byId("reading").textContent = polynomial ? describeReading(polynomial, reading) : "";
  byId("searched").textContent = polynomial && ON_AN_INTERVAL.includes(polynomial.basis) ? "· on the basis's interval" : "";
  byId("values-title").textContent = EXAMPLES[byId("example").value]?.title ?? "Your polynomial";
  for (const show of Object.values(showCurl)) show(null);
  if (polynomial) readRange();
  else valuesChannel.cancel();
  requestRoots();
  showComplex(polynomial);
}

function listMethods() {
  const isPlain = polynomial.coefficients && !polynomial.domain;
  const fitting = methods.filter(({ bases }) => isPlain && bases.includes(polynomial.basis));
  const options = fitting.flatMap(({ method, k }) => k.map((fold) => [`${method} ${fold}`, methodName({ method, k: fold })]));
  setOptions(byId("method"), options.length ? options : [["", "no method fits"]]);
  byId("method").disabled = !options.length;
  byId("errors").toggleAttribute("data-unavailable", !options.length);
  if (options.some(([value]) => value === wantedMethod)) byId("method").value = wantedMethod;
}

function loadExample() {
  const example = EXAMPLES[byId("example").value];
  if (!example) return;
  byId("coefficients").value = example.coefficients.join(", ");
  byId("basis").value = example.basis;
  for (const id of [...NUMBER_FIELDS, "level"]) byId(id).value = "";
  byId("highest-first").checked = byId("exact").checked = false;
  wantedMethod = example.method;
  setRange((homeRange = example.range));
  reader.read();
}

function leaveExample() {
  // An example's close-up would show nothing of another polynomial.
  if (byId("example").value !== "own") setRange((homeRange = WHOLE));
  byId("example").value = "own";
}

function showDomain() {
  const ends = ["domain-from", "domain-to"].map((id) => readNumber(id, null));
  if (ends.every(Number.isFinite) && ends[0] !== ends[1]) setRange((homeRange = ends.sort((a, b) => a - b)));
}

function onEdit(id, ...steps) {
  byId(id).addEventListener("input", () => [leaveExample, ...steps].forEach((step) => step()));
}

function begin(info) {
  methods = info.methods.filter(({ triangles }) => !triangles);
  // The pruned basis needs a table of cuts as well.
  const bases = [...new Set(methods.flatMap((row) => row.bases))].filter((basis) => basis !== "pruned");
  setOptions(byId("basis"), bases.map((basis) => [basis, basis]));
  setOptions(byId("example"), [...EXAMPLES.map(({ title, source }, i) => [i, `${title} · ${source}`]), ["own", "Your own"]]);

  byId("example").addEventListener("change", loadExample);
  onEdit("coefficients", () => reader.read());
  for (const id of ["domain-from", "domain-to"]) onEdit(id, showDomain);
  for (const id of ["basis", "highest-first", "exact", ...NUMBER_FIELDS]) onEdit(id, readPolynomial);
  byId("level").addEventListener("input", requestRoots);
  byId("method").addEventListener("change", () => {
    wantedMethod = byId("method").value;
    readRange();
  });
  byId("from").addEventListener("input", readRange);
  byId("to").addEventListener("input", readRange);
  byId("root").addEventListener("change", () => requestErrors(Number(byId("root").value)));
  byId("zoom-root").addEventListener("click", () => {
    requestErrors(Number(byId("root").value), true);
    byId("values").scrollIntoView({ block: "nearest" });
  });
  enableZoom(byId("values-plot"), () => range, moveTo, () => moveTo(homeRange));
  onResize(byId("values-plot"), redraw);
  onResize(byId("errors-plot"), () => comparison && drawErrors(comparison));
  byId("evaluate-form").inert = false;
  loadExample();
}

export function startEvaluate() {
  const view = byId("evaluate");
  valuesChannel = new Channel(byId("values"), (loc) => FIELDS[loc[1]] ?? fieldOfPolynomial(loc));
  errorsChannel = new Channel(byId("errors"));
  showCurl = {
    exact: curlBox(view, "The correctly rounded values", "evaluate/polynomial"),
    named: curlBox(view, "The named method's values", "evaluate/polynomial"),
    errors: curlBox(view, "Every method's errors", "compare"),
  };
  startComplex(view);
  reader = new Reader("coefficients", "read/polynomial", (reply) => {
    reading = reply;
    readPolynomial();
  });
  valuesChannel.run((send) => send("info"), begin);
}
