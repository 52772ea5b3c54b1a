// The Transfer view: builds two meshes and a field, and shows what the service makes of them.

import { Channel } from "./channel.js";
import { curlBox } from "./curl.js";
import { byId, html, setOptions } from "./dom.js";
import { brief } from "./format.js";
import { drawMesh, drawScale } from "./mesh-plot.js";
import { cellsOf, shortened, squareMesh } from "./meshes.js";

const bump = (x, y, width) => Math.exp(-(x * x + y * y) / width ** 2);
const FIELDS = {
  "Two peaks": (x, y) => bump(x - 0.33, y - 0.64, 0.24) + 0.7 * bump(x - 0.72, y - 0.28, 0.17),
  Ripples: (x, y) => 1 + Math.cos(14 * Math.hypot(x - 0.4, y - 0.45)),
  "Sharp front": (x, y) => 1 + Math.tanh(14 * (y - 0.5 - 0.2 * Math.sin(6 * x))),
  Step: (x, y) => Number(Math.hypot(x - 0.5, y - 0.5) < 0.31),
};
const CULPRITS = { donor: "donor-bend", target: "target-bend", fields: "field", target_location: "location" };

let channel, showCurl;

const extent = (values) => [Math.min(...values), Math.max(...values)];

function paint(side, mesh, order, { location, values }, scale) {
  const cells = cellsOf(mesh);
  const valueAt = {
    node: (e, k) => values[cells[e][k]],
    element_node: (e, k) => values[e * cells[e].length + k],
    element: (e) => values[e],
  }[location];
  const plot = byId(`${side}-plot`);
  drawMesh(plot, mesh, order, valueAt, scale);
  const [low, high] = extent(values).map((x) => brief(x, 3));
  plot.setAttribute("aria-label", `The ${side} mesh: ${cells.length} elements, with values from ${low} to ${high}`);
}

/** Both in full, with the digits that they share in bold. */
function showIntegrals({ donor_integral: before, target_integral: after }) {
  const texts = [before, after].map((x) => x.toPrecision(17));
  let shared = 0;
  while (shared < texts[0].length && texts[0][shared] === texts[1][shared]) shared++;
  ["donor-integral", "target-integral"].forEach((id, i) => {
    byId(id).replaceChildren(html("strong", {}, texts[i].slice(0, shared)), texts[i].slice(shared));
  });
  byId("difference").textContent = brief(Math.abs(after - before) / Math.abs(before) || 0);
}

function update(dragging) {
  for (const slider of byId("transfer-form").querySelectorAll('[type="range"]')) {
    slider.labels[0].querySelector("span").textContent = brief(slider.valueAsNumber);
  }
  const order = Number(byId("order").value);
  const meshOf = (side) => {
    const [cells, bend] = ["cells", "bend"].map((name) => byId(`${side}-${name}`).valueAsNumber);
    return squareMesh(order, cells, bend, byId(`${side}-shape`).value === "quadrilaterals");
  };
  const [donor, target] = [meshOf("donor"), meshOf("target")];
  const name = byId("field").value;
  const field = { name, location: "node", values: donor.nodes.map(([x, y]) => shortened(FIELDS[name](x, y))) };
  const body = { donor, target, fields: [field], target_location: byId("location").value };
  if (byId("bounded").checked) body.bounded = true;
  showCurl(body);
  channel.run(
    (send) => send("transfer", body),
    ({ fields: [moved] }) => {
      // One scale for both, so that equal colours are equal values.
      const [low, high] = extent([...field.values, ...moved.values]);
      const scale = [low, high > low ? high : low + 1];
      paint("donor", donor, order, field, scale);
      paint("target", target, order, moved, scale);
      [byId("scale-low").textContent, byId("scale-high").textContent] = scale.map((x) => brief(x));
      showIntegrals(moved);
    },
    dragging,
  );
}

export function startTransfer() {
  channel = new Channel(byId("moved"), (loc) => CULPRITS[loc[1]]);
  showCurl = curlBox(byId("transfer"), "This request", "transfer");
  setOptions(byId("field"), Object.keys(FIELDS).map((name) => [name, name]));
  drawScale(byId("scale"));
  byId("transfer-form").addEventListener("input", (event) => update(event.target.type === "range"));
  update(false);
}
