// Turns the switch's areas into shapes: a title, a description, and one of rings, a route or site numbers.

import { count } from "./dom.js";
import { circle, rectangle, route } from "./geo.js";

export function distance(metres) {
  return metres < 1000 ? `${metres} m` : `${(metres / 1000).toLocaleString("en")} km`;
}

export function namedShapes(geoJson) {
  return JSON.parse(geoJson).features.map(({ properties, geometry }) => {
    const polygons = geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
    return {
      title: properties.name,
      description: count(polygons.length, "polygon"),
      rings: polygons.flat().map((ring) => ring.map(([longitude, latitude]) => ({ latitude, longitude }))),
    };
  });
}

function outline(form, shape, named) {
  switch (form) {
    case "circle":
      return { description: `circle of ${distance(shape.metres)}`, rings: [circle(shape.centre, shape.metres)] };
    case "rectangle":
      return { description: "rectangle", rings: [rectangle(shape.southWest, shape.northEast)] };
    case "line":
      return {
        description: `${distance(shape.metres)} along a route`,
        route: route(shape.points),
        metres: shape.metres,
      };
    case "sites": {
      const abroad = shape.abroad.length > 0 ? `, and ${shape.abroad.length} abroad` : "";
      return { description: count(shape.sites.length, "site") + abroad, siteNumbers: shape.sites };
    }
    case "named":
      return { description: shape.name, rings: named.find((area) => area.title === shape.name)?.rings };
    default:
      // Such as the caller's own cell, which has no fixed place.
      return { description: typeof shape === "string" ? shape : form };
  }
}

export function numberedShapes(areas, named) {
  return areas.map(({ number, form, shape }) => ({ title: `Area ${number}`, ...outline(form, shape, named) }));
}
