// Feeds the chart. Once opened, it goes on behind the other views until it is paused.

import { keepState } from "./address.js";
import * as chart from "./chart.js";
import { badge, byId, count, notice, onSubmit, problemNotice } from "./dom.js";
import { pause, stream } from "./server.js";

/** Problems that asking again does not mend. */
const FINAL = new Set(["invalid", "logged out", "not authorized"]);
const INTERRUPTED = "The trace was interrupted. Messages may be missing here.";
const EVERY_GROUP = "This filter is too wide to look up its radios' groups, so it shows the messages of every group.";

/** The filter in force, or null before the first. */
let wanted = null;
/** The filter of the chart's newest messages. It differs from that while the switch is away. */
let filter = null;
/** Stops what feeds the chart. Null while nothing does. */
let running = null;
/** Stops the attempt at another filter. */
let trying = null;
let live = false;
let state = [];
let mistake = [];

function showNotices() {
  byId("trace-notices").replaceChildren(...mistake, ...state);
}

function showState(tone, words, ...notices) {
  byId("trace-state").replaceChildren(badge(tone, words));
  byId("trace-pause").textContent = running || trying ? "Pause" : "Resume";
  live = words === "live";
  state = notices;
  showNotices();
}

function showMistake(problem) {
  mistake = problem ? [problemNotice(problem)] : [];
  byId("trace-about").ariaInvalid = problem ? "true" : null;
  showNotices();
}

/** Opens a trace, and waits for its first batch. Returns that and the rest, or else a problem. */
async function connect(about, signal) {
  const rest = stream("trace", { about, shown: about && chart.identities().join(",") }, signal);
  try {
    const { value: first } = await rest.next();
    return first ? { first, rest } : {};
  } catch (problem) {
    return { problem };
  }
}

function draw({ skipped, messages, dropped }) {
  if (skipped > 0) {
    chart.addGap(`${count(skipped, "message")} came too fast to be shown.`);
  }
  chart.add(messages);
  if (dropped > 0) {
    chart.addGap(`The switch has lost ${count(dropped, "message")} here.`);
  }
}

function markChange(about) {
  if (filter !== null && filter !== about) {
    const words = [filter && `Until here, only ${filter} was traced.`, about && `From here, only ${about} is traced.`];
    chart.addGap(words.join(" ").trim());
  }
  filter = about;
}

/** Follows one response to its end, and returns the problem that ended it, if any. */
async function follow(about, { first, rest }, signal) {
  markChange(about);
  chart.begin(first.filter.outside);
  showState("good", "live", ...(first.filter.everyGroup ? [notice("warn", EVERY_GROUP)] : []));
  draw(first);
  try {
    for await (const batch of rest) {
      if (!signal.aborted) {
        draw(batch);
      }
    }
    return null;
  } catch (problem) {
    return problem;
  }
}

/** Keeps the chart fed, from a first attempt to connect on. */
async function run(about, firstAttempt, signal) {
  for (let attempt = firstAttempt; !signal.aborted; attempt = await connect(about, signal)) {
    const problem = attempt.first ? await follow(about, attempt, signal) : attempt.problem;
    if (signal.aborted) {
      return;
    }
    chart.addGap(INTERRUPTED);
    if (FINAL.has(problem?.kind)) {
      running = null;
      showState("bad", "stopped", problemNotice(problem));
      return;
    }
    showState("warn", "reconnecting", ...(problem ? [problemNotice(problem)] : []));
    await pause();
  }
}

/** Changes to a filter. The trace that is running goes on if the switch finds a mistake in it. */
async function start(about) {
  trying?.abort();
  const attempt = new AbortController();
  trying = attempt;
  if (!running) {
    showState("plain", "connecting");
  }
  const outcome = await connect(about, attempt.signal);
  if (attempt.signal.aborted) {
    return;
  }
  trying = null;
  if (outcome.problem?.kind === "invalid") {
    refuse(outcome.problem);
    return;
  }
  running?.abort();
  running = attempt;
  wanted = about;
  keepState("trace", { filter: about });
  run(about, outcome, attempt.signal);
}

function refuse({ kind, message }) {
  showMistake({ kind, message: `${message}. The trace stays with ${wanted || "everyone"}` });
  if (wanted === null) {
    start("");
  } else if (!running) {
    showState("plain", "paused");
  }
}

function stop() {
  trying?.abort();
  trying = null;
  running?.abort();
  running = null;
  chart.addGap("Paused. Messages may be missing here.");
  showState("plain", "paused");
}

function applyFilter() {
  const about = byId("trace-about").value.trim();
  showMistake(null);
  if (running && about === wanted) {
    trying?.abort();
    trying = null;
    keepState("trace", { filter: about });
  } else {
    start(about);
  }
}

export function show({ filter: linked = "" }) {
  chart.redraw();
  if (linked !== wanted) {
    byId("trace-about").value = linked;
    applyFilter();
  }
}

onSubmit("trace-filter", applyFilter);
byId("trace-pause").addEventListener("click", () =>
  running || trying ? stop() : start(wanted ?? byId("trace-about").value.trim()),
);
byId("trace-clear").addEventListener("click", () => chart.clear(!live));
