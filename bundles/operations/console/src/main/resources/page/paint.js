// Draws one frame of the map. Sites share a few paths, so the number of elements does not grow with the network.

import { svg } from "./dom.js";
import { across, boundsInView, METRES_PER_DEGREE, near, onScreen, project } from "./geo.js";
import { Labels } from "./labels.js";

const MAX_SITE_LABELS = 150;
const MAX_ROUND_SITES = 600;
const MAX_AREA_LABELS = 50;
const GRID_PIXELS = 220;
const SCALE_BAR_PIXELS = 140;
const DOT_PIXELS = 5;
const NAME_PIXELS = 50;

/** Returns the largest of 1, 2, 5, 10, 20… or their tenths that is within a limit. */
function roundStep(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((step) => step * power <= limit) ?? 1);
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.max(0, Math.floor(high / step) - first + 1) }, (_, at) => (first + at) * step);
}

function inView({ x, y }, { width, height }) {
  return x >= 0 && x <= width && y >= 0 && y <= height;
}

function pair({ x, y }) {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

/** Draws a ring wherever it comes into view, which may be on both sides. Corners within a pixel of the last are left out. */
function outline({ degrees, west, east, south, north }, seen, view) {
  const turns = south > seen.north || north < seen.south ? [] : multiples(360, seen.west - east, seen.east - west);
  return turns.map((turn) => {
    const kept = [];
    for (let at = 0; at < degrees.length; at += 2) {
      const here = project(degrees[at] + turn, degrees[at + 1], view);
      const last = kept.at(-1);
      if (!last || Math.abs(here.x - last.x) + Math.abs(here.y - last.y) >= 1) {
        kept.push(here);
      }
    }
    return `M${kept.map(pair).join("L")}Z`;
  });
}

/** Strokes of no length, which round caps turn into dots. */
function dots(points, className) {
  return svg("path", { class: className, d: points.map((point) => `M${pair(point)}h0`).join("") });
}

function degreeLabel(angle, positive, negative) {
  const degrees = Number(Math.abs(angle).toFixed(4));
  return degrees % 180 === 0 ? `${degrees}°` : `${degrees}° ${angle < 0 ? negative : positive}`;
}

/** A step of 50 would not go evenly round the earth. */
function gridStep(pixelsPerDegree) {
  return Math.min(30, roundStep(GRID_PIXELS / pixelsPerDegree));
}

function grid(seen, view, labels) {
  const [from, to] = [project(seen.west, seen.north, view), project(seen.east, seen.south, view)];
  const meridians = multiples(gridStep(across(view)), seen.west, seen.east).map((at) => {
    const { x } = project(at, 0, view);
    labels.add(degreeLabel(near(0, at), "E", "W"), "grid-label", [{ x: x + 5, y: 11, anchor: 0 }]);
    return `M${x} ${from.y}V${to.y}`;
  });
  const parallels = multiples(gridStep(view.scale), seen.south, seen.north).map((at) => {
    const { y } = project(0, at, view);
    labels.add(degreeLabel(at, "N", "S"), "grid-label", [{ x: 6, y: y - 9, anchor: 0 }]);
    return `M${from.x} ${y}H${to.x}`;
  });
  return svg("path", { class: "grid", d: [...meridians, ...parallels].join("") });
}

function scaleBar({ scale, width, height }, labels) {
  const metresPerPixel = METRES_PER_DEGREE / scale;
  const metres = roundStep(Math.max(1, SCALE_BAR_PIXELS * metresPerPixel));
  const words = metres < 1000 ? `${metres} m` : `${(metres / 1000).toLocaleString("en")} km`;
  labels.add(words, "scale-label", [{ x: width - 22, y: height - 25, anchor: 1 }]);
  return svg("path", { class: "scale-bar", d: `M${width - 16} ${height - 20}v5h${-metres / metresPerPixel}v-5` });
}

/** A name goes inside its area, where no neighbour can be meant. A small or chosen area may have it above or below. */
function nameSpots({ spans, ends }, chosen, view) {
  const inside = spans.filter(({ width }) => width * across(view) >= NAME_PIXELS).map((span) => onScreen(span, view));
  const outside = (away) =>
    ends.map((end) => onScreen(end, view)).map(({ x, y }, southern) => ({ x, y: southern ? y + away : y - away }));
  const spots = inside.length > 0 && !chosen ? inside : [...inside, ...[15, 31].flatMap(outside)];
  return spots.filter((spot) => inView(spot, view)).map((spot) => ({ ...spot, anchor: 0.5 }));
}

/** In a crowd, nobody could tell which area a name belongs to. */
function labelAreas(areas, chosen, view, labels) {
  const shown = areas
    .map((area) => ({ area, spots: nameSpots(area, chosen, view) }))
    .filter(({ spots }) => spots.length > 0);
  for (const { area, spots } of shown.length <= MAX_AREA_LABELS ? shown : []) {
    labels.add(area.title, `area-label ${area.kind}`, spots);
  }
}

function labelSites(points, labels) {
  for (const { x, y, site } of points) {
    labels.add(site.id, "site-label", [
      { x: x + 11, y, anchor: 0 },
      { x: x - 11, y, anchor: 1 },
      { x, y: y - 15, anchor: 0.5 },
      { x, y: y + 15, anchor: 0.5 },
    ]);
  }
}

/** Marks the sites of the chosen area, or else those of all the party's areas. */
export function paint({ sites, areas, chosenSite, chosenArea, held }, view) {
  const seen = boundsInView(view);
  const shown = sites.map((site) => ({ ...onScreen(site, view), site })).filter((point) => inView(point, view));
  const marked = chosenArea?.numbers ?? held;
  const inside = shown.filter(({ site }) => marked.has(site.id));
  const outside = shown.filter(({ site }) => !marked.has(site.id));
  const chosen = shown.filter(({ site }) => site === chosenSite);
  const labelled = [[...inside, ...outside], inside].find((points) => points.length <= MAX_SITE_LABELS) ?? [];

  const labels = new Labels(view);
  const bar = scaleBar(view, labels);
  labelSites(chosen, labels);
  for (const point of labelled) {
    labels.avoid(point, DOT_PIXELS);
  }
  labelAreas(chosenArea ? [chosenArea] : [], true, view, labels);
  const lines = grid(seen, view, labels);
  const others = areas.filter((area) => area !== chosenArea);
  // A list of sites has no outline, so it shows only while its sites are marked.
  labelAreas(chosenArea ? others.filter((area) => area.rings.length > 0) : others, false, view, labels);
  labelSites(
    labelled.filter(({ site }) => site !== chosenSite),
    labels,
  );

  const outlines = [...others.toReversed(), ...(chosenArea ? [chosenArea] : [])].flatMap((area) => {
    const d = area.rings.flatMap((ring) => outline(ring, seen, view)).join("");
    return d === "" ? [] : [svg("path", { class: `area ${area.kind} ${area === chosenArea ? "chosen" : ""}`, d })];
  });
  const x = project(seen.west, 0, view).x;
  const earth = { x, width: view.width - 2 * x, height: view.height };
  const dense = shown.length > MAX_ROUND_SITES ? "dense" : "";
  return [
    lines,
    svg("svg", { ...earth, viewBox: `${x} 0 ${earth.width} ${earth.height}` }, outlines),
    dots(outside, `sites outside ${dense}`),
    dots(inside, `sites inside ${chosenArea?.kind ?? "numbered"} ${dense}`),
    dots(chosen, "chosen-site"),
    bar,
    svg("g", {}, labels.nodes),
  ];
}
