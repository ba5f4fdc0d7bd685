// The message sequence chart: a list box whose options are arrows between lifelines.

import { byId, html } from "./dom.js";
import { lifelines } from "./lifelines.js";
import { showMessage } from "./message.js";

const MAX_ROWS = 500;
/** So many fit into a request's address. */
const MAX_IDENTITIES = 200;
/** In pixels, as in chart.css: the columns of time and call, and the narrowest lane. */
const MARGIN = 150;
const MIN_LANE = 72;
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
const trimmed = gapNode(`Older messages are gone: the chart keeps ${MAX_ROWS}.`);

/** Oldest first. A gap is a row without a message. */
let rows = [];
/** The identities that the filter does not keep. */
let outside = new Set();
/** Each trace numbers its calls from 1, and the chart numbers on from the trace before. */
let callsBefore = 0;
let lastCall = 0;
let chosen = null;
let following = true;
let drawPending = false;
let lastId = 0;

function passes({ message, earlier }) {
  return !earlier || !message || message.identities.some((identity) => !outside.has(identity));
}

function shownArrows() {
  return rows.filter((row) => row.message && passes(row));
}

function draw() {
  drawPending = false;
  const arrows = shownArrows();
  const { ends, laneOf, isShared } = lifelines(
    arrows.map((row) => row.message),
    Math.floor((chart.clientWidth - MARGIN) / MIN_LANE),
  );
  chart.style.setProperty("--lanes", ends.length);
  byId("chart-heads").replaceChildren(
    ...ends.map((end) => html("span", {}, html("span", { class: `head ${end.kind}`, title: end.kind }, end.name))),
  );
  for (const { node, message } of arrows) {
    const [from, to] = [message.from, message.to].map(laneOf);
    const unnamed = [message.from, message.to].find((end) => isShared(end) && end.kind !== "service");
    node.querySelector(".end-name").textContent = unnamed ? `${unnamed.name}: ` : "";
    node.style.setProperty("--first", Math.min(from, to));
    node.style.setProperty("--span", Math.abs(to - from));
    node.classList.toggle("leftward", to < from);
  }
  for (const row of rows) {
    row.node.hidden = !passes(row);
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
    if (!trimmed.isConnected) {
      list.prepend(trimmed);
    }
  }
  redraw();
}

/** Where its layout comes from stands last in a PDU's label, so that it is the first thing to be cut off. */
function label({ title, refusal }) {
  const [, name, source = ""] = /^(.*?)( \(\w+ layout\))?$/s.exec(title);
  return html(
    "span",
    { class: "title" },
    refusal ? "✕ " : "",
    html("span", { class: "end-name" }),
    name,
    refusal && !name.toLowerCase().includes(refusal.toLowerCase()) ? `: ${refusal}` : "",
    html("span", { class: "source" }, source),
  );
}

function arrowRow(received) {
  const call = received.call && callsBefore + received.call;
  lastCall = Math.max(lastCall, call);
  const message = { ...received, call };
  const { time, from, to, title, refusal, bits, confidential } = message;
  const spoken = [title, refusal && `refused: ${refusal}`, `from ${from.name} to ${to.name}`, call && `call ${call}`];
  const node = html(
    "div",
    {
      id: `message-${++lastId}`,
      role: "option",
      "aria-selected": "false",
      "aria-label": spoken.filter(Boolean).join(", "),
      class: ["row", bits ? "pdu" : "event", confidential && "confidential", refusal && "refusal"]
        .filter(Boolean)
        .join(" "),
    },
    html("time", { datetime: time }, new Date(time).toISOString().slice(11, 23)),
    html("span", { class: "call" }, call || ""),
    html("span", { class: "lanes" }, html("span", { class: "arrow" }), label(message)),
  );
  const row = { node, message };
  node.addEventListener("click", () => choose(row));
  return row;
}

function gapNode(words) {
  return html("div", { class: "gap", role: "presentation" }, words);
}

export function add(messages) {
  if (messages.length > 0) {
    append(messages.map(arrowRow));
  }
}

/** Marks a place where messages may be missing, unless the last row says the same. */
export function addGap(words) {
  if (rows.at(-1)?.words !== words) {
    append([{ node: gapNode(words), words }]);
  }
}

/** The identities of the newest messages. */
export function identities() {
  const newestFirst = rows.flatMap(({ message }) => message?.identities ?? []).reverse();
  return [...new Set(newestFirst)].slice(0, MAX_IDENTITIES);
}

/** Begins another trace. Of the earlier messages, it hides those that are only about these identities. */
export function begin(unwanted) {
  outside = new Set(unwanted);
  callsBefore = lastCall;
  for (const row of rows) {
    row.earlier = true;
  }
  if (chosen && !passes(chosen)) {
    choose(null);
  }
  redraw();
}

/** While nothing is traced, the mark that says so stays. */
export function clear(inGap) {
  rows = rows.slice(-1).filter((row) => inGap && !row.message);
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

addEventListener("resize", redraw);
choose(null);
