// The audit trail's filters and pages. Every reading is recorded, so it is read only when asked for.

import { keepState } from "./address.js";
import { byId, card, empty, html, onSubmit, problemState } from "./dom.js";
import { drawRecords, drawSessions } from "./records.js";
import { Problem, read } from "./server.js";

const fields = [...byId("audit-filter").querySelectorAll("[name]")];

/** The "before" of each page from the newest to the one shown. */
let pages = [""];
let filter = {};
let older = null;
let latestReading = 0;

/** Each node has a chain of its own. With one node there is nothing to choose. */
function offerNodes(nodes) {
  byId("audit-node").replaceChildren(...nodes.map((node, at) => html("option", { value: at === 0 ? "" : node }, node)));
  byId("audit-node").value = nodes.indexOf(filter.node) > 0 ? filter.node : "";
  byId("audit-nodes").hidden = nodes.length < 2;
}

function readPage() {
  const { about = "", permission = "", ref = "", from = "", until = "" } = filter;
  return filter.show === "sessions"
    ? read("past-listening", { about, permission, ref, from, until })
    : read("audit", { ...filter, before: pages.at(-1) });
}

async function load(wanted) {
  pages = wanted;
  const reading = ++latestReading;
  const content = byId("audit-content");
  byId("audit-older").disabled = true;
  byId("audit-newer").disabled = true;
  content.replaceChildren(card("Audit trail", empty("Reading…", "")));
  const page = await readPage().catch((problem) => problem);
  if (reading !== latestReading) {
    return;
  }
  older = null;
  if (page instanceof Problem) {
    content.replaceChildren(card("Audit trail", problemState(page)));
  } else if (filter.show === "sessions") {
    content.replaceChildren(...drawSessions(page));
  } else {
    older = page.first === 1 ? null : page.first;
    offerNodes(page.nodes);
    content.replaceChildren(...drawRecords(page));
  }
  byId("audit-older").disabled = older === null;
  byId("audit-newer").disabled = pages.length === 1;
}

export function show(state) {
  filter = state;
  for (const field of fields) {
    field.value = state[field.name] ?? "";
  }
  byId("audit-view").classList.toggle("sessions", state.show === "sessions");
  load([""]);
}

export function hide() {
  latestReading++;
  byId("audit-content").replaceChildren();
}

function applyFilter() {
  const state = Object.fromEntries(fields.map((field) => [field.name, field.value.trim()]));
  keepState("audit", state);
  show(state);
}

onSubmit("audit-filter", applyFilter);
for (const choice of byId("audit-filter").querySelectorAll("select")) {
  choice.addEventListener("change", applyFilter);
}
byId("audit-older").addEventListener("click", () => load([...pages, older]));
byId("audit-newer").addEventListener("click", () => load(pages.slice(0, -1)));
