// Draws one frame of the map. All sites are one path, so the number of elements does not grow with the network.

import { distance } from "./areas.js";
import { svg } from "./dom.js";
import { latitudeAt, metresPerUnit, project } from "./geo.js";

const MAX_SITE_LABELS = 150;
const MAX_ROUND_SITES = 600;
const MAX_AREA_LABELS = 30;
const GRID_PIXELS = 220;
const SCALE_BAR_PIXELS = 140;

/** Returns the largest of 1, 2, 5, 10, 20… or their tenths that is within a limit. */
function roundStep(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((step) => step * power <= limit) ?? 1);
}

function onScreen({ x, y }, { centre, scale, width, height }) {
  return { x: (x - centre.x) * scale + width / 2, y: (y - centre.y) * scale + height / 2 };
}

function inView({ x, y }, { width, height }) {
  return x >= 0 && x <= width && y >= 0 && y <= height;
}

function pair({ x, y }) {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

/** A line through points, less those within a pixel of the last. */
function line(points, view) {
  const kept = [];
  for (const point of points) {
    const here = onScreen(point, view);
    const last = kept.at(-1);
    if (!last || Math.abs(here.x - last.x) + Math.abs(here.y - last.y) >= 1) {
      kept.push(here);
    }
  }
  return kept.length > 0 ? `M${kept.map(pair).join("L")}h0` : "";
}

/** Strokes of no length, which round caps turn into dots. */
function dots(points, view, className) {
  const shown = points.map((point) => onScreen(point, view)).filter((point) => inView(point, view));
  return svg("path", { class: className, d: shown.map((point) => `M${pair(point)}h0`).join("") });
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.max(0, Math.floor(high / step) - first + 1) }, (_, at) => (first + at) * step);
}

function degreeLabel(angle, positive, negative) {
  return `${Number(Math.abs(angle).toFixed(4))}° ${angle < 0 ? negative : positive}`;
}

function grid(meridian, view) {
  const { centre, scale, width, height } = view;
  const step = roundStep(GRID_PIXELS / scale);
  const [halfWidth, halfHeight] = [width / 2 / scale, height / 2 / scale];
  const middle = meridian + centre.x;
  const meridians = multiples(step, middle - halfWidth, middle + halfWidth).flatMap((longitude) => {
    const { x } = onScreen({ x: longitude - meridian, y: 0 }, view);
    const label = degreeLabel(longitude - 360 * Math.round(longitude / 360), "E", "W");
    return [svg("path", { d: `M${x} 0V${height}` }), svg("text", { x: x + 5, y: 15 }, label)];
  });
  const parallels = multiples(step, latitudeAt(centre.y + halfHeight), latitudeAt(centre.y - halfHeight)).flatMap(
    (latitude) => {
      const { y } = onScreen(project({ latitude, longitude: 0 }, 0), view);
      return [svg("path", { d: `M0 ${y}H${width}` }), svg("text", { x: 6, y: y - 5 }, degreeLabel(latitude, "N", "S"))];
    },
  );
  return svg("g", { class: "grid" }, meridians, parallels);
}

function area(shape, chosen, view) {
  const parts = [svg("path", { class: "rings", d: shape.rings.map((ring) => `${line(ring, view)}Z`).join("") })];
  if (shape.route.length > 0) {
    const pixels = (2 * shape.source.metres * view.scale) / metresPerUnit(shape.route[shape.route.length >> 1].y);
    parts.push(svg("path", { class: "route", d: line(shape.route, view), "stroke-width": Math.max(2, pixels) }));
  }
  parts.push(dots(shape.sites, view, "members"));
  return svg("g", { class: `area ${shape.kind} ${chosen ? "chosen" : ""}` }, parts);
}

/** Names each area above its northernmost point. */
function areaLabels({ shapes, chosenShape }, view) {
  const labels = shapes.flatMap((shape) => {
    const points = [shape.rings[0] ?? [], shape.route, shape.sites].flat();
    if (points.length === 0) {
      return [];
    }
    const top = onScreen(
      points.reduce((north, point) => (point.y < north.y ? point : north)),
      view,
    );
    return inView(top, view) ? [{ shape, x: top.x, y: top.y - (shape.rings.length > 0 ? 6 : 15) }] : [];
  });
  return labels
    .filter(({ shape }) => labels.length <= MAX_AREA_LABELS || shape === chosenShape)
    .map(({ shape, x, y }) => svg("text", { class: `area-label ${shape.kind}`, x, y }, shape.source.title));
}

function siteLayer({ sites, chosenSite }, view) {
  const shown = sites.filter((point) => inView(onScreen(point, view), view));
  const sparse = shown.length <= MAX_SITE_LABELS;
  const chosen = chosenSite ? [chosenSite] : [];
  const labels = (sparse ? shown : chosen).map((point) => {
    const { x, y } = onScreen(point, view);
    return svg("text", { class: "site-label", x: x + 9, y: y + 4 }, point.site.id);
  });
  return [
    dots(shown, view, shown.length > MAX_ROUND_SITES ? "sites dense" : "sites"),
    dots(chosen, view, "chosen-site"),
    ...labels,
  ];
}

function scaleBar({ centre, scale, width, height }) {
  const metresPerPixel = metresPerUnit(centre.y) / scale;
  const metres = roundStep(Math.max(1, SCALE_BAR_PIXELS * metresPerPixel));
  return svg(
    "g",
    { class: "scale-bar" },
    svg("path", { d: `M${width - 16} ${height - 20}v5h${-metres / metresPerPixel}v-5` }),
    svg("text", { x: width - 22, y: height - 21, "text-anchor": "end" }, distance(metres)),
  );
}

export function paint(scene, view) {
  return [
    grid(scene.meridian, view),
    svg(
      "g",
      {},
      scene.shapes.map((shape) => area(shape, shape === scene.chosenShape, view)),
    ),
    ...siteLayer(scene, view),
    ...areaLabels(scene, view),
    scaleBar(view),
  ];
}
