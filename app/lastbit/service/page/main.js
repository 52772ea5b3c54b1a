// Switches between the views, and starts each when it is first shown.

import { startCombine } from "./combine.js";
import { byId } from "./dom.js";
import { startEvaluate } from "./evaluate.js";
import { prepareFields } from "./fields.js";
import { startIntersect } from "./intersect.js";
import { startSpline } from "./spline.js";
import { startTransfer } from "./transfer.js";

const VIEWS = {
  evaluate: startEvaluate,
  intersect: startIntersect,
  combine: startCombine,
  spline: startSpline,
  transfer: startTransfer,
};
const names = Object.keys(VIEWS);
const started = new Set();

function show(chosen) {
  for (const name of names) {
    byId(name).hidden = name !== chosen;
    byId(`${name}-tab`).setAttribute("aria-selected", name === chosen);
    byId(`${name}-tab`).tabIndex = name === chosen ? 0 : -1;
  }
  if (!started.has(chosen)) VIEWS[chosen]();
  started.add(chosen);
}

function choose(name) {
  // With a slash the fragment names no element, so a reload does not scroll past the header.
  history.replaceState(null, "", `#/${name}`);
  byId(`${name}-tab`).focus();
  show(name);
}

const followAddress = () => show(names.find((name) => location.hash === `#/${name}`) ?? names[0]);

names.forEach((name, i) => {
  byId(`${name}-tab`).addEventListener("click", () => choose(name));
  byId(`${name}-tab`).addEventListener("keydown", (event) => {
    const next = { ArrowLeft: i - 1, ArrowRight: i + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    choose(names.at(next % names.length));
  });
});

prepareFields();
addEventListener("hashchange", followAddress);
followAddress();
