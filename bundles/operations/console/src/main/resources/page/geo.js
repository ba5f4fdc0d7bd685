// Geometry for drawing, on a sphere. The switch decides what lies in an area, on the ellipsoid.

const EARTH_METRES = 6371000;

const DEGREE = Math.PI / 180;
const POLAR_LIMIT = 85;
const CIRCLE_POINTS = 90;
const LEG_POINTS = 16;

function turn(degrees) {
  return ((degrees % 360) + 360) % 360;
}

/** Returns the meridian in the middle of some positions, so that a network across the date line stays in one piece. */
export function middleMeridian(positions) {
  let [x, y] = [0, 0];
  for (const { longitude } of positions) {
    x += Math.cos(longitude * DEGREE);
    y += Math.sin(longitude * DEGREE);
  }
  return Math.atan2(y, x) / DEGREE;
}

/** Mercator, in degrees of longitude from a meridian, with y growing southwards. */
export function project({ latitude, longitude }, meridian) {
  const limited = Math.max(-POLAR_LIMIT, Math.min(POLAR_LIMIT, latitude));
  return { x: turn(longitude - meridian + 180) - 180, y: -Math.asinh(Math.tan(limited * DEGREE)) / DEGREE };
}

/** Projects a path without a jump where it passes the far meridian. */
export function projectPath(positions, meridian) {
  const points = positions.map((position) => project(position, meridian));
  for (let at = 1; at < points.length; at++) {
    points[at].x -= 360 * Math.round((points[at].x - points[at - 1].x) / 360);
  }
  return points;
}

export function latitudeAt(y) {
  return Math.atan(Math.sinh(-y * DEGREE)) / DEGREE;
}

export function metresPerUnit(y) {
  return EARTH_METRES * DEGREE * Math.cos(latitudeAt(y) * DEGREE);
}

function travel({ latitude, longitude }, bearing, arc) {
  const from = latitude * DEGREE;
  const to = Math.asin(Math.sin(from) * Math.cos(arc) + Math.cos(from) * Math.sin(arc) * Math.cos(bearing));
  const east = Math.atan2(
    Math.sin(bearing) * Math.sin(arc) * Math.cos(from),
    Math.cos(arc) - Math.sin(from) * Math.sin(to),
  );
  return { latitude: to / DEGREE, longitude: longitude + east / DEGREE };
}

export function circle(centre, metres) {
  return Array.from({ length: CIRCLE_POINTS }, (_, at) =>
    travel(centre, (2 * Math.PI * at) / CIRCLE_POINTS, metres / EARTH_METRES),
  );
}

/** Runs east from the first corner. A side has points along it, so that no step is half the way round. */
export function rectangle(southWest, northEast) {
  const width = northEast.longitude - southWest.longitude;
  const east = [0, 1 / 3, 2 / 3, 1].map((part) => southWest.longitude + part * (width < 0 ? width + 360 : width));
  return [
    ...east.map((longitude) => ({ latitude: southWest.latitude, longitude })),
    ...east.reverse().map((longitude) => ({ latitude: northEast.latitude, longitude })),
  ];
}

/** Returns points along the great circles between a route's corners. */
export function route(corners) {
  const legs = corners.slice(1).flatMap((end, at) => {
    const start = corners[at];
    const [from, to, east] = [start.latitude, end.latitude, end.longitude - start.longitude].map(
      (angle) => angle * DEGREE,
    );
    const across = Math.cos(to) * Math.sin(east);
    const along = Math.cos(from) * Math.sin(to) - Math.sin(from) * Math.cos(to) * Math.cos(east);
    const up = Math.sin(from) * Math.sin(to) + Math.cos(from) * Math.cos(to) * Math.cos(east);
    const [bearing, arc] = [Math.atan2(across, along), Math.atan2(Math.hypot(across, along), up)];
    return Array.from({ length: LEG_POINTS }, (_, step) => travel(start, bearing, (arc * step) / LEG_POINTS));
  });
  return [...legs, corners.at(-1)];
}
