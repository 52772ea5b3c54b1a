// Has the service read a field's pasted text, as the command reads a file.

import { Channel } from "./channel.js";
import { byId, html } from "./dom.js";
import { setProblem } from "./fields.js";

// A refusal names the command's flags. Here each reading that it offers is a button.
const READINGS = /((?:--(?:decimal|separator|skip|columns) (?:comma|point|space|newline|\d+(?:,\d+)*)(?: (?=--))?)+)/;

function layoutOf(flags) {
  const pairs = [...flags.matchAll(/--(\w+) (\S+)/g)];
  return Object.fromEntries(pairs.map(([, name, value]) => [name, name === "skip" ? Number(value) : value]));
}

export class Reader {
  #id;
  #route;
  #onRead;
  #channel;
  #warnings = html("p", { class: "warning", role: "status" });

  /** `onRead` gets the reply, or null while the field has no reading. */
  constructor(id, route, onRead) {
    [this.#id, this.#route, this.#onRead] = [id, route, onRead];
    byId(id).parentElement.append(html("p", { class: "status", role: "status" }), this.#warnings);
    this.#channel = new Channel(byId(id).parentElement);
  }

  /** A chosen layout lasts until the text changes. */
  read(layout = {}) {
    const body = { text: byId(this.#id).value, ...layout };
    this.#warnings.textContent = "";
    this.#onRead(null);
    this.#channel.run(
      (send) => send(this.#route, body).catch((error) => (error.status === 422 ? { error } : Promise.reject(error))),
      (reply) => {
        if (reply.error) return this.#refuse(reply.error.message, layout);
        setProblem(this.#id, "");
        const chosen = Object.entries(layout).map(([name, value]) => `Read with --${name} ${value}`);
        this.#warnings.textContent = [...chosen, ...reply.warnings].map(sentence).join(" ");
        this.#onRead(reply);
      },
    );
  }

  /** For text that the page itself writes. */
  write(text) {
    byId(this.#id).value = text;
    this.#warnings.textContent = "";
    setProblem(this.#id, "");
    this.#channel.run(async () => null, () => {});
  }

  #refuse(message, layout) {
    const choice = (flags) => {
      const button = html("button", { type: "button" }, flags);
      button.addEventListener("click", () => this.read({ ...layout, ...layoutOf(flags) }));
      return button;
    };
    setProblem(this.#id, ...sentence(message).split(READINGS).map((part, i) => (i % 2 ? choice(part) : part)));
  }
}

function sentence(message) {
  const whole = /^(holds|has|was|names) /.test(message) ? `This ${message}` : message;
  return `${whole[0].toUpperCase()}${whole.slice(1)}.`;
}
