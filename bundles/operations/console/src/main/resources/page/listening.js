// Who is listening to whom, as far as the login's grants reach.

import { badge, byId, card, empty, moment, problemState, quiet, table } from "./dom.js";
import { party } from "./parties.js";
import { poll } from "./server.js";

const ROLES = new Map([
  ["owner", "in a call of its own"],
  ["attached", "attached to a call"],
  ["intruder", "intruding"],
]);

let stop;

function put(content) {
  byId("listening-content").replaceChildren(card("Active listening", content));
}

function draw(sessions) {
  const rows = sessions.map(({ listener, target, permission, role, asker, since, call }) => [
    since ? moment(since) : quiet("unknown"),
    call ?? quiet("being made"),
    party(listener),
    party(target),
    permission,
    badge(role === "intruder" ? "warn" : "plain", ROLES.get(role) ?? role),
    asker,
  ]);
  put(
    rows.length > 0
      ? table(["Start (UTC)", "Call", "Listener", "Listens to", "Permission", "How", "Asked by"], rows)
      : empty("Nothing to show", "A session is listed only if you hold a grant to listen to its target."),
  );
}

export function show() {
  stop = poll("listening", draw, (problem) => put(problemState(problem)));
}

export function hide() {
  stop();
  byId("listening-content").replaceChildren();
}
