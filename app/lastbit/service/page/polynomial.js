// The fields that say which polynomial is meant, and the sentence that says how they were read.

import { byId } from "./dom.js";
import { readNumber, setProblem } from "./fields.js";

const SYMBOLS = { bernstein: "B", chebyshev: "T", legendre: "P", hermite: "H", hermite_e: "He", laguerre: "L", chebyshev_u: "U", gegenbauer: "C", jacobi: "P" };
const PARAMETERS = { laguerre: ["alpha"], gegenbauer: ["alpha"], jacobi: ["alpha", "beta"] };
export const NUMBER_FIELDS = ["alpha", "beta", "domain-from", "domain-to", "window-from", "window-to"];

/** Two ends, or null if both are blank, or undefined once the fault is shown. */
function readEnds(name) {
  const ids = [`${name}-from`, `${name}-to`];
  const ends = ids.map((id) => readNumber(id, null));
  if (ends.includes(undefined)) return undefined;
  if (ends.every((end) => end === null)) return null;
  return ends.includes(null) ? setProblem(ids[ends.indexOf(null)], "Give both ends, or neither.") : ends;
}

/** A text that names its basis or its order outranks the controls. */
export function showControls(reading) {
  if (reading?.basis) byId("basis").value = reading.basis;
  byId("basis").disabled = Boolean(reading?.basis);
  byId("highest-first").disabled = Boolean(reading?.ordered);
  if (reading?.ordered) byId("highest-first").checked = false;
  for (const name of ["alpha", "beta"]) byId(name).parentElement.hidden = !PARAMETERS[byId("basis").value]?.includes(name);
}

/** What every request says of the polynomial, or undefined once the fault is shown. */
export function polynomialOf(reading) {
  const basis = byId("basis").value;
  const parameters = (PARAMETERS[basis] ?? []).map((name) => [name, readNumber(name, null)]);
  const options = [...parameters, ["domain", readEnds("domain")], ["window", readEnds("window")]];
  const field = byId("exact").checked ? "exact_coefficients" : "coefficients";
  setProblem("coefficients", reading[field] ? "" : "A number is too large or too small for a double. Choose “Take exactly”.");
  if (!reading[field] || options.some(([, value]) => value === undefined)) return undefined;
  const numbers = byId("highest-first").checked ? [...reading[field]].reverse() : reading[field];
  return { basis, [field]: numbers, ...Object.fromEntries(options.filter(([, value]) => value !== null)) };
}

function sum(numbers, basis, variable) {
  const below = (i) => [...String(i)].map((digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]).join("");
  const above = (i) => [...String(i)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]).join("");
  const power = (i) => (i ? ` ${variable}${i > 1 ? above(i) : ""}` : "");
  const factor = (i) => (basis === "monomial" ? power(i) : ` ${SYMBOLS[basis] ?? "f"}${below(i)}(${variable})`);
  const cut = (text) => (text.length > 26 ? `${text.slice(0, 12)}…${text.slice(-10)}` : text);
  const terms = numbers.map((number, i) => `${cut(String(number).replace(/^\+/, ""))}${factor(i)}`);
  const shown = terms.length > 4 ? [...terms.slice(0, 2), "…", terms.at(-1)] : terms;
  return shown.join(" + ").replaceAll("+ -", "− ").replace(/^-/, "−");
}

export function describeReading(polynomial, { rounded }) {
  const { basis, domain, window, exact_coefficients: exact, coefficients = exact } = polynomial;
  const target = window ? `[${window.join(", ")}]` : "the basis's own window";
  const map = domain ? `, where u runs over ${target} as t runs over [${domain.join(", ")}]` : "";
  const rounding = exact ? "The numbers are taken exactly." : rounded ? "Each number is rounded to the nearest double." : "";
  const formula = sum(coefficients, basis, domain ? "u" : "t");
  return `Read as p(t) = ${formula}, of degree ${coefficients.length - 1} in the ${basis} basis${map}. ${rounding}`;
}

/** The field that a refusal's path points to. */
export function fieldOfPolynomial([, name]) {
  if (name === "domain" || name === "window") return `${name}-to`;
  if (name === "exact_coefficients") return "coefficients";
  return ["coefficients", "basis", "alpha", "beta"].includes(name) ? name : undefined;
}
