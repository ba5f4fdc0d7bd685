// The areas that a service has contributed: where each one lies, and its entry in the list beside the map.

import { count, html, quiet } from "./dom.js";
import { boundsOfSite, ringOf } from "./geo.js";

/** Returns the northernmost and the southernmost point. Of a level edge, it takes the middle. */
function endsOf(rings, sites) {
  const paths = rings.length > 0 ? rings.map(({ degrees }) => degrees) : sites.map((at) => [at.longitude, at.latitude]);
  let [north, south] = [];
  for (const degrees of paths) {
    for (let at = 0; at < degrees.length; at += 2) {
      const latitude = degrees[at + 1];
      const longitude = degrees[at + 3] === latitude ? (degrees[at] + degrees[at + 2]) / 2 : degrees[at];
      const level = longitude !== degrees[at];
      if (!north || latitude > north.latitude || (level && latitude === north.latitude)) {
        north = { longitude, latitude };
      }
      if (!south || latitude < south.latitude || (level && latitude === south.latitude)) {
        south = { longitude, latitude };
      }
    }
  }
  return north ? [north, south] : [];
}

/** The kind is "named" or "numbered". */
export function place(area, kind, sitesById) {
  const rings = area.rings.map(ringOf);
  const sites = area.sites.flatMap((id) => sitesById.get(id) ?? []);
  return {
    ...area,
    kind,
    rings,
    numbers: new Set(area.sites),
    ends: endsOf(rings, sites),
    parts: rings.length > 0 ? rings : sites.map(boundsOfSite),
  };
}

/** Writes rising numbers as the shell takes them: 1, 2, 10..20. */
function ranges(numbers) {
  const runs = [];
  for (const number of numbers) {
    if (runs.at(-1)?.at(-1) === number - 1) {
      runs.at(-1).push(number);
    } else {
      runs.push([number]);
    }
  }
  return runs.flatMap((run) => (run.length > 2 ? `${run[0]}..${run.at(-1)}` : run)).join(", ");
}

function fact(className, heading, words) {
  return words === "" ? [] : [html("p", { class: className }, quiet(`${heading}: `), words)];
}

function siteCount(area) {
  if (area.count === null) {
    return quiet("depends on the call");
  }
  return html("span", { class: area.count === 0 ? "count warn" : "count" }, count(area.count, "site"));
}

export function entry(area, onClick) {
  const button = html(
    "button",
    { type: "button", "aria-pressed": "false" },
    html("bdi", {}, area.title),
    html("bdi", { class: "quiet" }, area.description),
    siteCount(area),
  );
  button.addEventListener("click", onClick);
  return html(
    "div",
    { class: "choice" },
    button,
    fact("held", "Sites", ranges(area.sites)),
    fact("unknown warn", "Unknown sites, not counted", ranges(area.unknownSites)),
    fact("important", "Important users", area.importantUsers.join(", ")),
    area.remarks.map((remark) => html("p", { class: "quiet" }, remark)),
  );
}
