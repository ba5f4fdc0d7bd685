// What the services hold for one user or group. An auditor's look at watches is recorded, so it is read only when asked for.

import { keepState } from "./address.js";
import { byId, card, empty, html, moment, onSubmit, problemState, quiet, table } from "./dom.js";
import { party, viewsOf } from "./parties.js";
import { Problem, read } from "./server.js";

let latestReading = 0;

function put(...content) {
  byId("subscriber-content").replaceChildren(...content);
}

function service(name) {
  return html("strong", { class: "short-name" }, name);
}

/** A service's own remark begins with its name. Any other note says what is left out. */
function note(text) {
  const [, name, remark] = /^(\w+): (.*)$/s.exec(text) ?? [];
  return html("li", {}, name ? [service(name), " ", remark] : quiet(text));
}

function settingsCard(identity, settings) {
  const rows = settings.map((setting) => [
    service(setting.service),
    setting.kind,
    setting.owner === identity ? identity : party(setting.owner),
    setting.text,
  ]);
  return card(
    "Settings",
    rows.length > 0
      ? table(["Service", "Setting", "Of", "Value"], rows)
      : html("p", { class: "padded quiet" }, "None that you may see."),
  );
}

function watchesCard(watches) {
  const rows = watches.map((watch) => [
    service(watch.service),
    party(watch.target),
    party(watch.monitor),
    party(watch.setBy),
    watch.text,
  ]);
  return card("Watches", table(["Service", "On", "Monitor", "Set by", "What"], rows));
}

function grantsCard(grants) {
  const rows = grants.map(({ id, permission, over, until }) => [
    id,
    permission,
    over,
    until ? moment(until) : quiet("no end"),
  ]);
  return card("Grants that it holds", table(["Grant", "Permission", "Over", "Until (UTC)"], rows));
}

function describe({ identity, kind, settings, watches, grants, notes }) {
  const title = kind === "unknown" ? `${identity} is unknown to the switch` : `${identity} is a ${kind}`;
  return [
    card(title, html("ul", { class: "notes" }, notes.map(note))),
    settingsCard(identity, settings),
    ...(watches.length > 0 ? [watchesCard(watches)] : []),
    ...(grants.length > 0 ? [grantsCard(grants)] : []),
  ];
}

export async function show({ id = "" }) {
  hide();
  const reading = latestReading;
  byId("subscriber-id").value = id;
  if (id === "") {
    put(
      card(
        "Subscriber",
        empty("Name a user or a group", "You get its settings, and why a service does nothing for it."),
      ),
    );
    return;
  }
  put(card("Subscriber", empty("Reading…", "")));
  const found = await read("subscriber", { id }).catch((problem) => problem);
  if (reading !== latestReading) {
    return;
  }
  const failed = found instanceof Problem;
  put(...(failed ? [card("Subscriber", problemState(found))] : describe(found)));
  // The other views need other grants, so they may have an answer where this one has none.
  if (!(failed && found.kind === "invalid")) {
    byId("subscriber-links").append(...viewsOf(found.identity ?? id));
  }
}

export function hide() {
  latestReading++;
  byId("subscriber-links").replaceChildren();
  put();
}

onSubmit("subscriber-find", () => {
  const id = byId("subscriber-id").value.trim();
  keepState("subscriber", { id });
  show({ id });
});
