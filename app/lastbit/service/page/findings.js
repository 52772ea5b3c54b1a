// The examples above a board, and the numbered list of what was found on it.

import { byId, html } from "./dom.js";
import { counted } from "./format.js";

/** Adds a button for each name, and returns the function that marks one of them, or with null none. */
export function presetButtons(toolbar, names, load) {
  for (const name of names) {
    const button = html("button", {}, name);
    button.addEventListener("click", () => load(name));
    toolbar.append(button);
  }
  return (chosen) => {
    for (const button of toolbar.children) button.setAttribute("aria-pressed", button.textContent === chosen);
  };
}

/** Each finding is {kind, facts}, and `kinds` holds each kind's singular and plural. */
export function listFindings(id, findings, kinds, nothing) {
  const counts = Object.entries(kinds).flatMap(([kind, words]) => {
    const count = findings.filter((finding) => finding.kind === kind).length;
    return count ? [counted(count, ...words)] : [];
  });
  const summary = counts.join(", ") || nothing;
  // Rewriting the same words would make a screen reader repeat them at every step of a drag.
  if (byId(`${id}-summary`).textContent !== summary) byId(`${id}-summary`).textContent = summary;
  const item = ({ kind, facts }, i) =>
    html("li", { class: kind }, html("strong", {}, `${i + 1} · ${kinds[kind][0]}`), ...facts.map((fact) => html("span", {}, fact)));
  byId(`${id}-list`).replaceChildren(...findings.map(item));
}
