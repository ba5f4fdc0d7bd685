// The message sequence chart: a list box whose options are arrows between lifelines.

import { byId, html } from "./dom.js";
import { showMessage } from "./message.js";

const MAX_ROWS = 500;
/** Beyond this many, radios share one lifeline. */
const MAX_RADIOS = 6;
const OTHER_RADIOS = { kind: "radio", name: "others" };
const KINDS = ["radio", "switch", "service", "peer"];
const STEPS = new Map([
  ["ArrowUp", -1],
  ["ArrowDown", 1],
  ["PageUp", -10],
  ["PageDown", 10],
  ["Home", -MAX_ROWS],
  ["End", MAX_ROWS],
]);

const chart = byId("chart");
const list = byId("chart-rows");

/** Oldest first. A gap is a row without a message. */
let rows = [];
let about = [];
let chosen = null;
let following = true;
let drawPending = false;
let lastId = 0;

function keyOf(end) {
  return `${end.kind} ${end.name}`;
}

/** Core stands between the switch and the services. */
function rank({ kind, name }) {
  return KINDS.indexOf(kind) - (name === "core" ? 0.5 : 0);
}

function passes({ message }) {
  return !message || about.length === 0 || message.identities.some((identity) => about.includes(identity));
}

function shownArrows() {
  return rows.filter((row) => row.message && passes(row));
}

function lifelines(messages) {
  const newestFirst = messages.flatMap(({ from, to }) => [from, to]).reverse();
  const ends = [...new Map(newestFirst.map((end) => [keyOf(end), end])).values()];
  const crowd = new Set(ends.filter((end) => end.kind === "radio").slice(MAX_RADIOS));
  const own = ends
    .filter((end) => !crowd.has(end))
    .sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, "en", { numeric: true }));
  return crowd.size > 0 ? [OTHER_RADIOS, ...own] : own;
}

function draw() {
  drawPending = false;
  const arrows = shownArrows();
  const ends = lifelines(arrows.map((row) => row.message));
  const lanes = new Map(ends.map((end, lane) => [keyOf(end), lane]));
  chart.style.setProperty("--lanes", ends.length);
  // A full identity wraps at its hyphens.
  const words = ends.flatMap((end) => end.name.split("-"));
  chart.style.setProperty("--longest-word", Math.max(0, ...words.map((word) => word.length)));
  byId("chart-heads").replaceChildren(
    ...ends.map((end) => html("span", {}, html("span", { class: `head ${end.kind}`, title: end.kind }, end.name))),
  );
  for (const { node, message } of arrows) {
    const [from, to] = [message.from, message.to].map((end) => lanes.get(keyOf(end)) ?? 0);
    const crowded = [message.from, message.to].find((end) => !lanes.has(keyOf(end)));
    node.querySelector(".radio-name").textContent = crowded ? `${crowded.name}: ` : "";
    node.style.setProperty("--first", Math.min(from, to));
    node.style.setProperty("--span", Math.abs(to - from));
    node.classList.toggle("leftward", to < from);
    node.classList.toggle("late", from + to >= ends.length);
  }
  for (const row of rows) {
    row.node.hidden = arrows.length === 0 || !passes(row);
    if (!row.node.isConnected) {
      list.append(row.node);
    }
  }
  byId("chart-empty").hidden = arrows.length > 0;
  if (following) {
    chart.scrollTop = chart.scrollHeight;
  }
}

/** Draws before the next frame, once however many batches have come. */
export function redraw() {
  if (!drawPending) {
    drawPending = true;
    requestAnimationFrame(draw);
  }
}

function choose(row) {
  chosen?.node.setAttribute("aria-selected", "false");
  chosen = row;
  following = row === null;
  showMessage(row?.message);
  if (row) {
    row.node.setAttribute("aria-selected", "true");
    list.setAttribute("aria-activedescendant", row.node.id);
  } else {
    list.removeAttribute("aria-activedescendant");
  }
}

function append(added) {
  rows.push(...added);
  for (const old of rows.splice(0, Math.max(0, rows.length - MAX_ROWS))) {
    old.node.remove();
  }
  redraw();
}

function arrowRow(message) {
  const { time, from, to, title, bits, confidential } = message;
  const label = html("span", { class: "title" }, html("span", { class: "radio-name" }), title);
  const node = html(
    "div",
    {
      id: `message-${++lastId}`,
      role: "option",
      "aria-selected": "false",
      "aria-label": `${title}, from ${from.name} to ${to.name}`,
      class: `row ${bits === "" ? "event" : "pdu"} ${confidential ? "confidential" : ""}`,
    },
    html("time", { datetime: time }, new Date(time).toISOString().slice(11, 23)),
    html("span", { class: "lanes" }, html("span", { class: "arrow" }, label)),
  );
  const row = { node, message };
  node.addEventListener("click", () => choose(row));
  return row;
}

export function add(messages) {
  if (messages.length > 0) {
    append(messages.map(arrowRow));
  }
}

/** Marks a place where messages may be missing. */
export function addGap(words) {
  if (rows.length > 0) {
    append([{ node: html("div", { class: "gap", role: "presentation" }, words) }]);
  }
}

/** Shows only the messages about these identities, or with none all. */
export function filter(identities) {
  about = identities;
  if (chosen && !passes(chosen)) {
    choose(null);
  }
  redraw();
}

export function clear() {
  rows = [];
  list.replaceChildren();
  choose(null);
  redraw();
}

list.addEventListener("keydown", (event) => {
  const arrows = shownArrows();
  if (event.key === "Escape") {
    choose(null);
  } else if (STEPS.has(event.key) && arrows.length > 0) {
    event.preventDefault();
    const step = STEPS.get(event.key);
    const outside = step < 0 ? arrows.length : -1;
    const at = arrows.includes(chosen) ? arrows.indexOf(chosen) : outside;
    choose(arrows[Math.max(0, Math.min(arrows.length - 1, at + step))]);
    chosen.node.scrollIntoView({ block: "nearest" });
  }
});

// The chart keeps to the newest message unless its reader has chosen one, or scrolled back.
chart.addEventListener("scroll", () => {
  following = chart.scrollHeight - chart.scrollTop - chart.clientHeight < 20;
});

choose(null);
