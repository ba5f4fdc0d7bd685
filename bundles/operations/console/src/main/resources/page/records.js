// Draws what the audit trail answers: its records, or the sessions and watches that they tell of.

import { badge, card, count, empty, html, moment, notice, quiet, table } from "./dom.js";
import { party } from "./parties.js";

const TONES = new Map([
  ["refused", "bad"],
  ["started", "warn"],
  ["granted", "good"],
]);

function recordRow({ number, time, kind, permission, actor, holder, target, detail }) {
  return [
    quiet(number),
    moment(time),
    badge(TONES.get(kind) ?? "plain", kind),
    permission,
    actor,
    holder,
    target,
    html("span", { class: "wraps" }, detail),
  ];
}

export function drawRecords({ entries, first, last, unreadable, warnings }) {
  const warning = `${count(unreadable, "line")} here cannot be read. Check the trail with tetra-ss audit verify.`;
  const records =
    entries.length > 0
      ? table(["No.", "Time (UTC)", "Event", "Permission", "By", "For", "Over", "Detail"], entries.map(recordRow))
      : empty("No records", first > 1 ? "None of these matches. There are older ones." : "Nothing matches.");
  const title = last < first ? "Audit trail" : `Records ${last.toLocaleString("en")} to ${first.toLocaleString("en")}`;
  const faults = unreadable > 0 ? [warning, ...warnings] : warnings;
  return [...faults.map((text) => notice("bad", text)), card(title, records)];
}

function duration({ millis, end }) {
  if (millis === null) {
    return end === null ? badge("warn", "not ended") : quiet("unknown");
  }
  const seconds = Math.round(millis / 1000);
  if (seconds < 60) {
    return `${(millis / 1000).toFixed(1)} s`;
  }
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function sessionRow(session) {
  const { start, listener, asker, target, through, call, permission, grant, reference, ending } = session;
  return [
    start ? moment(start) : quiet("unknown"),
    duration(session),
    [party(listener), asker === listener ? "" : quiet(` asked by ${asker}`)],
    [party(target), through ? quiet(` through ${through}`) : ""],
    call ?? "",
    [grant === null ? "" : `${grant} `, quiet(permission)],
    html("span", { class: "wraps" }, reference ?? ""),
    html("span", { class: "wraps" }, ending),
  ];
}

function watchRow({ time, kind, permission, actor, holder, target, detail }) {
  const event = kind === "started" ? badge("warn", "set") : badge("plain", "ended");
  return [
    moment(time),
    event,
    party(holder),
    party(target),
    party(actor),
    permission,
    html("span", { class: "wraps" }, detail),
  ];
}

function listCard(title, found, headings, rows, none) {
  const part =
    found > rows.length
      ? `: the newest ${rows.length} of ${found.toLocaleString("en")}. Choose an earlier Until for the rest.`
      : "";
  return card(title + part, rows.length > 0 ? table(headings, rows) : html("p", { class: "padded quiet" }, none));
}

export function drawSessions({ sessions, found, watches, watchesFound, warnings }) {
  return [
    ...warnings.map((text) => notice("bad", text)),
    listCard(
      "Listening sessions",
      found,
      ["Start (UTC)", "Duration", "Listener", "Heard", "Call", "Grant", "Reference", "End"],
      sessions.map(sessionRow),
      "No session matches.",
    ),
    listCard(
      "Watches set and ended",
      watchesFound,
      ["Time (UTC)", "Event", "Monitor", "On", "By", "Permission", "Detail"],
      watches.map(watchRow),
      "None matches.",
    ),
  ];
}
