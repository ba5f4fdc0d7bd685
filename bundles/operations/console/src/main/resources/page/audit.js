// The audit trail, a page at a time. Every reading is recorded, so it is read only when asked for.

import { badge, byId, card, count, empty, html, notice, onSubmit, problemState, quiet, table } from "./dom.js";
import { Problem, read } from "./server.js";

const TONES = new Map([
  ["refused", "bad"],
  ["started", "warn"],
  ["granted", "good"],
]);

/** The "before" of each page from the newest to the one shown. */
let pages = [""];
let about = "";
let older = null;
let latestReading = 0;

function row({ number, time, kind, permission, actor, holder, target, detail }) {
  return [
    quiet(number),
    html("time", { datetime: time }, time.slice(0, 19).replace("T", " ")),
    badge(TONES.get(kind) ?? "plain", kind),
    permission,
    actor,
    holder,
    target,
    detail,
  ];
}

function describe({ entries, first, last, unreadable, warnings }) {
  const warning = `${count(unreadable, "line")} here cannot be read. Check the trail with tetra-ss audit verify.`;
  const records =
    entries.length > 0
      ? table(["No.", "Time (UTC)", "Event", "Permission", "By", "For", "Over", "Detail"], entries.map(row))
      : empty("No records", first > 1 ? "None of these matches. There are older ones." : "Nothing matches.");
  const title = last < first ? "Audit trail" : `Records ${last.toLocaleString("en")} to ${first.toLocaleString("en")}`;
  const faults = unreadable > 0 ? [warning, ...warnings] : warnings;
  return [...faults.map((text) => notice("bad", text)), card(title, records)];
}

/** Each node has a chain of its own. With one node there is nothing to choose. */
function offerNodes(nodes) {
  const choice = byId("audit-node");
  const chosen = choice.value || nodes[0];
  choice.replaceChildren(...nodes.map((node) => html("option", { value: node }, node)));
  choice.value = chosen;
  choice.hidden = nodes.length < 2;
}

async function load(wanted) {
  pages = wanted;
  const reading = ++latestReading;
  byId("audit-older").disabled = true;
  byId("audit-newer").disabled = true;
  byId("audit-content").replaceChildren(card("Audit trail", empty("Reading…", "")));
  const page = await read("audit", { about, node: byId("audit-node").value, before: pages.at(-1) }).catch(
    (problem) => problem,
  );
  if (reading !== latestReading) {
    return;
  }
  const failed = page instanceof Problem;
  older = failed || page.first === 1 ? null : page.first;
  if (!failed) {
    offerNodes(page.nodes);
  }
  byId("audit-content").replaceChildren(...(failed ? [card("Audit trail", problemState(page))] : describe(page)));
  byId("audit-older").disabled = older === null;
  byId("audit-newer").disabled = pages.length === 1;
}

export function show() {
  about = byId("audit-about").value;
  load([""]);
}

export function hide() {
  latestReading++;
  byId("audit-content").replaceChildren();
}

onSubmit("audit-filter", show);
byId("audit-node").addEventListener("change", show);
byId("audit-older").addEventListener("click", () => load([...pages, older]));
byId("audit-newer").addEventListener("click", () => load(pages.slice(0, -1)));
