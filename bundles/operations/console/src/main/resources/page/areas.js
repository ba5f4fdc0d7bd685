// The areas that a service has contributed: where each one lies, and its entry in the list beside the map.

import { count, html, quiet } from "./dom.js";
import { boundsOfSite, ringOf } from "./geo.js";

/** Where a name may go, from north to south. The middle comes last, since a smaller area often lies there. */
const NAME_HEIGHTS = [0.15, 0.85, 0.3, 0.7, 0.5];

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

/** Returns the widest stretch of a parallel that lies inside some rings. */
function widestSpan(rings, latitude) {
  const crossings = [];
  for (const { degrees } of rings) {
    for (let at = 2; at < degrees.length; at += 2) {
      const [x0, y0, x1, y1] = [degrees[at - 2], degrees[at - 1], degrees[at], degrees[at + 1]];
      if (y0 <= latitude !== y1 <= latitude) {
        crossings.push({ x: x0 + ((latitude - y0) / (y1 - y0)) * (x1 - x0), enters: y1 < y0 });
      }
    }
  }
  let [widest, depth, west] = [{ longitude: 0, latitude, width: 0 }, 0, 0];
  for (const { x, enters } of crossings.sort((one, other) => one.x - other.x)) {
    west = depth === 0 ? x : west;
    depth += enters ? 1 : -1;
    if (depth === 0 && x - west > widest.width) {
      widest = { longitude: (west + x) / 2, latitude, width: x - west };
    }
  }
  return widest;
}

/** The kind is "named" or "numbered". */
export function place(area, kind, sitesById) {
  const rings = area.rings.map(ringOf);
  const sites = area.sites.flatMap((id) => sitesById.get(id) ?? []);
  const ends = endsOf(rings, sites);
  const [north, south] = ends.map(({ latitude }) => latitude);
  return {
    ...area,
    kind,
    rings,
    numbers: new Set(area.sites),
    ends,
    spans: NAME_HEIGHTS.map((part) => widestSpan(rings, north + part * (south - north))),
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
