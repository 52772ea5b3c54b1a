// Puts each refusal beside the field at fault.

import { byId, html } from "./dom.js";

// `Number` alone would take 0x10 and Infinity.
const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function prepareFields() {
  for (const control of document.querySelectorAll(".field > :is(input, select, textarea)")) {
    control.after(html("p", { id: `${control.id}-problem`, class: "problem", role: "alert" }));
    control.setAttribute("aria-describedby", `${control.id}-problem`);
  }
  for (const form of document.forms) form.addEventListener("submit", (event) => event.preventDefault());
}

/** An empty message withdraws the refusal. */
export function setProblem(id, ...parts) {
  byId(`${id}-problem`).replaceChildren(...parts.filter(Boolean));
  byId(id).setAttribute("aria-invalid", parts.some(Boolean));
}

/** The number in a field that holds only one, or `blank` if it is empty, or undefined once the reason is shown. */
export function readNumber(id, blank = undefined) {
  const text = byId(id).value.trim().replace(/[\u2212\u2013]/g, "-");
  setProblem(id, "");
  if (!text && blank !== undefined) return blank;
  if (!PLAIN_NUMBER.test(text)) return setProblem(id, "Give one number, such as -1.5 or 2e-3.");
  const value = Number(text);
  const inRange = Number.isFinite(value) && (value !== 0 || !/^[^e]*[1-9]/i.test(text));
  return inRange ? value : setProblem(id, "This is too large or too small for a double.");
}
