// Shows the view that the address names. A view exports show, which is given the state from the address, and hide if it
// has something to stop.

import { keepState, stateOf, wantedView } from "./address.js";
import * as audit from "./audit.js";
import { byId } from "./dom.js";
import * as listening from "./listening.js";
import * as map from "./map.js";
import { logOut, poll } from "./server.js";
import * as services from "./services.js";
import * as subscriber from "./subscriber.js";
import * as trace from "./trace.js";

const views = new Map(Object.entries({ services, subscriber, trace, map, listening, audit }));
let current;

function route() {
  const name = views.has(wantedView()) ? wantedView() : "services";
  for (const link of document.querySelectorAll("nav a")) {
    const other = link.dataset.view;
    keepState(other);
    link.ariaCurrent = other === name ? "page" : null;
    byId(`${other}-view`).hidden = other !== name;
    if (other === name) {
      document.title = `${link.textContent} · tetra-ss`;
    }
  }
  current?.hide?.();
  current = views.get(name);
  current.show(stateOf(name));
}

addEventListener("hashchange", route);
route();

byId("logout").addEventListener("click", (event) => {
  event.preventDefault();
  logOut();
});

function showLogin({ name, identity, role }) {
  byId("who").textContent = name === identity ? name : `${name} as ${identity}`;
  byId("osgi").hidden = role !== "admin";
}

// Also a view that reads only once must go when the login ends. Each view reports other problems itself.
poll("session", showLogin, () => {});
