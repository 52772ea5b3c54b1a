// The Combine view: two shapes that move, and the region that the service makes of them.

import { Channel } from "./channel.js";
import { curlBox } from "./curl.js";
import { byId, setOptions } from "./dom.js";
import { readNumber } from "./fields.js";
import { presetButtons } from "./findings.js";
import { counted } from "./format.js";
import { OUTLINES } from "./outlines.js";
import { Sheet } from "./sheet.js";

const PRESETS = {
  Crossing: { first: ["Heart", 3.25, 2.5], second: ["Ring", 5, 2.5] },
  "Shared edge": { first: ["Square", 2.5, 2.25], second: ["Square", 5.5, 2.75] },
  Tangent: { first: ["Square", 2.5, 2.5], second: ["Disc", 5.5, 2.5] },
  "Self-crossing": { first: ["Star", 3, 2.5], second: ["Disc", 5.75, 2.5] },
};
const NAMES = ["first", "second"];

const centres = {};
let sheet, channel, showCurl, markPreset;
let result = "";

const outline = (name) => OUTLINES[byId(`${name}-shape`).value](...centres[name]);

function shapes() {
  const operands = NAMES.map((name) => sheet.outline(`operand ${name}`, outline(name), NAMES.indexOf(name)));
  return [sheet.outline("region result", result), ...operands];
}

function show({ path, area }) {
  result = path;
  const summary = path ? counted(path.split("M").length - 1, "contour") : "Nothing is left";
  // Rewriting the same words would make a screen reader repeat them at every step of a drag.
  if (byId("combined-summary").textContent !== summary) byId("combined-summary").textContent = summary;
  byId("combined-area").textContent = area;
  byId("combined-path").textContent = path;
  sheet.draw();
}

function update(dragging = false) {
  const tolerance = readNumber("combine-tolerance", 0);
  if (!dragging) sheet.draw();
  if (tolerance === undefined) {
    showCurl(null);
    return channel.cancel();
  }
  const body = { paths: NAMES.map(outline), operation: byId("operation").value, fill_rule: byId("fill-rule").value, tolerance };
  showCurl(body);
  channel.run((send) => send("paths/combine", body), show, dragging);
}

function handle(name) {
  const move = (point) => {
    centres[name] = point;
    markPreset(null);
    update(true);
  };
  return { classes: name, at: () => centres[name], move, label: () => `The ${name} shape, at ${centres[name].join(", ")}` };
}

function loadPreset(preset) {
  for (const name of NAMES) [byId(`${name}-shape`).value, ...centres[name]] = PRESETS[preset][name];
  markPreset(preset);
  sheet.reset(Object.values(centres), NAMES.map(handle));
  update();
}

export function startCombine() {
  channel = new Channel(byId("combined"), (loc) => (loc.includes("tolerance") ? "combine-tolerance" : undefined));
  showCurl = curlBox(byId("combine"), "This request", "paths/combine");
  sheet = new Sheet(byId("combine-board"), byId("combine-help"), byId("combine-snap"), shapes);
  markPreset = presetButtons(byId("combine-presets"), Object.keys(PRESETS), loadPreset);
  for (const name of NAMES) {
    setOptions(byId(`${name}-shape`), Object.keys(OUTLINES).map((shape) => [shape, shape]));
    byId(`${name}-shape`).addEventListener("input", () => markPreset(null));
  }
  byId("combine-form").addEventListener("input", () => update());
  loadPreset("Crossing");
}
