// The Evaluate view's complex roots and values, which are asked for only while their card is open.

import { Channel } from "./channel.js";
import { curlBox } from "./curl.js";
import { byId, table } from "./dom.js";
import { readNumber } from "./fields.js";

let rootsChannel, valueChannel, showCurl, polynomial;

const written = ([re, im]) => (im ? `${re} ${im < 0 ? "−" : "+"} ${Math.abs(im)}i` : `${re}`).replace(/^-/, "−");

function request(channel, showBody, route, body, show) {
  const wanted = byId("complex").open && body;
  showBody(wanted || null);
  if (wanted) channel.run((send) => send(route, body), show);
  else if (byId("complex").open) channel.cancel();
}

function requestRoots() {
  request(rootsChannel, showCurl.roots, "roots/complex", polynomial, ({ roots }) => {
    const rows = roots.map(({ value, multiplicity }) => [written(value), multiplicity]);
    byId("complex-table").replaceChildren(rows.length ? table(["root", "multiplicity"], rows) : "There are none.");
  });
}

function requestValue() {
  const point = [readNumber("real"), readNumber("imaginary", 0)];
  const body = polynomial && !point.includes(undefined) && { ...polynomial, at: [point] };
  request(valueChannel, showCurl.value, "evaluate/complex", body, ({ values: [value], error_bounds: [bounds] }) => {
    const bound = Math.max(...bounds);
    byId("complex-result").textContent = `p(${written(point)}) = ${written(value)}, ${bound ? `each part within ${bound}` : "exactly"}`;
  });
}

export function showComplex(wanted) {
  polynomial = wanted;
  requestRoots();
  requestValue();
}

export function startComplex(view) {
  rootsChannel = new Channel(byId("complex-roots"));
  valueChannel = new Channel(byId("complex-value"));
  showCurl = { roots: curlBox(view, "The complex roots", "roots/complex"), value: curlBox(view, "The complex value", "evaluate/complex") };
  byId("complex").addEventListener("toggle", () => showComplex(polynomial));
  for (const id of ["real", "imaginary"]) byId(id).addEventListener("input", requestValue);
}
