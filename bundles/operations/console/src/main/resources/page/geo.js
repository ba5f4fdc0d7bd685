// The projection. Longitude and latitude are both linear in it, because the edges of areas are straight in them.
// A view has a centre, a width and a height, and a scale in pixels for a degree of latitude.

const DEGREE = Math.PI / 180;
/** At a pole, a degree of longitude has no width at all. */
const MIN_ASPECT = 0.01;

export const METRES_PER_DEGREE = 111195;

/** Returns how wide a degree of longitude is against one of latitude. So shapes are true in the middle of the view. */
export function aspect(latitude) {
  return Math.max(MIN_ASPECT, Math.cos(latitude * DEGREE));
}

/** Returns the pixels for a degree of longitude. */
export function across({ centre, scale }) {
  return scale * aspect(centre.latitude);
}

/** Returns the same longitude, within half a turn of a meridian. */
export function near(meridian, longitude) {
  return longitude - 360 * Math.round((longitude - meridian) / 360);
}

/** Takes the longitude as it is, even past 180. */
export function project(longitude, latitude, view) {
  return {
    x: (longitude - view.centre.longitude) * across(view) + view.width / 2,
    y: (view.centre.latitude - latitude) * view.scale + view.height / 2,
  };
}

export function onScreen({ longitude, latitude }, view) {
  return project(near(view.centre.longitude, longitude), latitude, view);
}

/** Returns the bounds of what is in view, which is never more than the earth once. */
export function boundsInView(view) {
  const { longitude, latitude } = view.centre;
  const [wide, high] = [Math.min(180, view.width / 2 / across(view)), view.height / 2 / view.scale];
  return {
    west: longitude - wide,
    east: longitude + wide,
    south: Math.max(-90, latitude - high),
    north: Math.min(90, latitude + high),
  };
}

export function boundsOfSite({ longitude, latitude }) {
  return { west: longitude, east: longitude, south: latitude, north: latitude };
}

/** Takes longitudes and latitudes in turn. */
export function ringOf(degrees) {
  const ring = { degrees, west: Infinity, east: -Infinity, south: Infinity, north: -Infinity };
  for (let at = 0; at < degrees.length; at += 2) {
    ring.west = Math.min(ring.west, degrees[at]);
    ring.east = Math.max(ring.east, degrees[at]);
    ring.south = Math.min(ring.south, degrees[at + 1]);
    ring.north = Math.max(ring.north, degrees[at + 1]);
  }
  return ring;
}

/** Returns bounds round some others. They leave out the widest gap, so what crosses the date line stays in one piece. */
export function enclose(parts) {
  const spans = parts.map(({ west, east }) => [near(0, west), near(0, west) + east - west]).sort(([a], [b]) => a - b);
  let reached = spans.reduce((most, [, east]) => Math.max(most, east), -Infinity) - 360;
  let gap = { from: parts[0].west, to: parts[0].west };
  for (const [west, east] of spans) {
    if (west - reached > gap.to - gap.from) {
      gap = { from: reached, to: west };
    }
    reached = Math.max(reached, east);
  }
  return {
    west: gap.to,
    east: Math.max(gap.to, gap.from + 360),
    south: parts.reduce((least, { south }) => Math.min(least, south), 90),
    north: parts.reduce((most, { north }) => Math.max(most, north), -90),
  };
}
