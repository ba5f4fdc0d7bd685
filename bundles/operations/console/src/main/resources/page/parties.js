// Links between the views of one user or group.

import { addressOf } from "./address.js";
import { link } from "./dom.js";

/** An identity that leads to its Subscriber view. A range stays text. */
export function party(identity) {
  return /^[\d-]+$/.test(identity) ? link(addressOf("subscriber", { id: identity }), identity) : identity;
}

export function viewsOf(identity) {
  return [
    link(addressOf("trace", { filter: identity }), "Trace"),
    link(addressOf("map", { party: identity }), "Areas"),
    link(addressOf("audit", { about: identity }), "Audit trail"),
    link(addressOf("audit", { about: identity, show: "sessions" }), "Who listened"),
  ];
}
