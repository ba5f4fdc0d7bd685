// Feeds the chart. Once opened, it goes on behind the other views until it is paused.

import * as chart from "./chart.js";
import { badge, byId, count, onSubmit, problemNotice } from "./dom.js";
import { pause, stream } from "./server.js";

/** Problems that asking again does not mend. */
const FINAL = new Set(["invalid", "logged out", "not authorized"]);

let running = null;
let opened = false;
let about = "";

function showState(tone, words, problem) {
  byId("trace-state").replaceChildren(badge(tone, words));
  byId("trace-notices").replaceChildren(...(problem ? [problemNotice(problem)] : []));
  byId("trace-pause").textContent = running ? "Pause" : "Resume";
}

/** Follows one response to its end, and returns the problem that ended it, if any. */
async function follow(signal) {
  let live = false;
  try {
    for await (const batch of stream("trace", { about }, signal)) {
      if (!live) {
        live = true;
        showState("good", "live");
        chart.filter(batch.about);
      }
      if (batch.missed > 0) {
        chart.addGap(`${count(batch.missed, "message")} came too fast to be shown`);
      }
      chart.add(batch.messages);
    }
    return null;
  } catch (problem) {
    return problem;
  } finally {
    if (live && !signal.aborted) {
      chart.addGap("The trace was interrupted");
    }
  }
}

async function start() {
  running?.abort();
  running = new AbortController();
  const { signal } = running;
  showState("plain", "connecting");
  while (!signal.aborted) {
    const problem = await follow(signal);
    if (signal.aborted) {
      return;
    }
    if (FINAL.has(problem?.kind)) {
      running = null;
      showState("bad", "stopped", problem);
      return;
    }
    showState("warn", "reconnecting", problem);
    await pause();
  }
}

function stop() {
  running.abort();
  running = null;
  chart.addGap("Paused");
  showState("plain", "paused");
}

function applyFilter() {
  if (about !== "") {
    chart.addGap(`Until here, only ${about} was traced`);
  }
  about = byId("trace-about").value.trim();
  start();
}

export function show() {
  chart.redraw();
  if (!opened) {
    opened = true;
    applyFilter();
  }
}

onSubmit("trace-filter", applyFilter);
byId("trace-pause").addEventListener("click", () => (running ? stop() : start()));
byId("trace-clear").addEventListener("click", chart.clear);
