// The part of the map that is in view, and the pointer and keys that move it.

import { svg } from "./dom.js";
import { middleMeridian, project, projectPath } from "./geo.js";
import { paint } from "./paint.js";

/** In pixels for a degree of longitude. */
const SCALES = { least: 2, ofOneSite: 4000, most: 200000 };
/** Where the projection ends, to the north and south. */
const POLE = 180;
const MARGIN_PIXELS = 70;
const REACH_PIXELS = 12;
const CLICK_PIXELS = 4;
const KEY_PIXELS = 80;
const KEYS = new Map([
  ["ArrowLeft", (view) => view.pan(KEY_PIXELS, 0)],
  ["ArrowRight", (view) => view.pan(-KEY_PIXELS, 0)],
  ["ArrowUp", (view) => view.pan(0, KEY_PIXELS)],
  ["ArrowDown", (view) => view.pan(0, -KEY_PIXELS)],
  ["+", (view) => view.zoom(2)],
  ["=", (view) => view.zoom(2)],
  ["-", (view) => view.zoom(1 / 2)],
  ["Home", (view) => view.showAll()],
]);

function limitScale(scale) {
  return Math.max(SCALES.least, Math.min(SCALES.most, scale));
}

function pointsOf(shape) {
  return [...shape.rings.flat(), ...shape.route, ...shape.sites];
}

export class Viewport {
  #frame;
  #onSite;
  #drawing = svg("svg", { "aria-hidden": "true" });
  #centre = { x: 0, y: 0 };
  #scale = SCALES.least;
  #scene = { meridian: 0, sites: [], shapes: [], chosenSite: null, chosenShape: null };
  #pending = false;
  /** The points that stay in view when the frame is resized. None, once the reader has moved the map. */
  #fitted = [];

  constructor(frame, onSite) {
    this.#frame = frame;
    this.#onSite = onSite;
    frame.append(this.#drawing);
    new ResizeObserver(() => this.#fit(this.#fitted)).observe(frame);
    frame.addEventListener("pointerdown", (event) => this.#drag(event));
    frame.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(2 ** (-event.deltaY / 300), this.#fromCentre(event));
    });
    frame.addEventListener("keydown", (event) => {
      if (KEYS.has(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) {
        event.preventDefault();
        KEYS.get(event.key)(this);
      }
    });
  }

  load(allSites, named, numbered) {
    const meridian = middleMeridian(allSites);
    const sites = allSites.map((site) => ({ ...project(site, meridian), site }));
    const place = (kind) => (source) => {
      const numbers = new Set(source.siteNumbers);
      return {
        source,
        kind,
        rings: (source.rings ?? []).map((ring) => projectPath(ring, meridian)),
        route: projectPath(source.route ?? [], meridian),
        sites: numbers.size > 0 ? sites.filter(({ site }) => numbers.has(site.id)) : [],
      };
    };
    if (meridian !== this.#scene.meridian) {
      this.#centre.x += this.#scene.meridian - meridian;
      this.#fitted = [];
    }
    const shapes = [...named.map(place("named")), ...numbered.map(place("numbered"))];
    this.#scene = { meridian, sites, shapes, chosenSite: null, chosenShape: null };
    this.#redraw();
  }

  showAll() {
    const { sites, shapes } = this.#scene;
    this.#fit([...sites, ...shapes.flatMap(pointsOf)]);
  }

  highlight(source) {
    const shape = this.#scene.shapes.find((placed) => placed.source === source) ?? null;
    this.#scene.chosenShape = shape;
    this.#fit(shape ? pointsOf(shape) : []);
  }

  goTo(site) {
    const point = this.#scene.sites.find((placed) => placed.site === site);
    this.#fit([point]);
    this.#choose(point);
  }

  pan(right, down) {
    this.#fitted = [];
    const y = Math.max(-POLE, Math.min(POLE, this.#centre.y - down / this.#scale));
    this.#centre = { x: this.#centre.x - right / this.#scale, y };
    this.#redraw();
  }

  /** Keeps a point still, given in pixels from the centre. */
  zoom(factor, still = { x: 0, y: 0 }) {
    this.pan(-still.x, -still.y);
    this.#scale = limitScale(this.#scale * factor);
    this.pan(still.x, still.y);
  }

  #fit(points) {
    this.#fitted = points;
    if (points.length > 0) {
      const [x, y] = ["x", "y"].map((axis) => ({
        low: points.reduce((low, point) => Math.min(low, point[axis]), Infinity),
        high: points.reduce((high, point) => Math.max(high, point[axis]), -Infinity),
      }));
      const room = (pixels, { low, high }) => Math.max(1, pixels - 2 * MARGIN_PIXELS) / (high - low);
      const scale = Math.min(room(this.#frame.clientWidth, x), room(this.#frame.clientHeight, y));
      this.#centre = { x: (x.low + x.high) / 2, y: (y.low + y.high) / 2 };
      this.#scale = scale === Infinity ? SCALES.ofOneSite : limitScale(scale);
    }
    this.#redraw();
  }

  #fromCentre({ clientX, clientY }) {
    const box = this.#frame.getBoundingClientRect();
    return { x: clientX - box.left - box.width / 2, y: clientY - box.top - box.height / 2 };
  }

  #drag(start) {
    const released = new AbortController();
    const on = (type, listener) => this.#frame.addEventListener(type, listener, { signal: released.signal });
    let last = start;
    this.#frame.setPointerCapture(start.pointerId);
    on("pointermove", (event) => {
      this.pan(event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    });
    on("pointerup", (event) => {
      if (Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < CLICK_PIXELS) {
        this.#choose(this.#siteAt(this.#fromCentre(event)));
      }
    });
    on("lostpointercapture", () => released.abort());
  }

  #siteAt({ x, y }) {
    let [nearest, least] = [null, REACH_PIXELS];
    for (const point of this.#scene.sites) {
      const away = Math.hypot(
        (point.x - this.#centre.x) * this.#scale - x,
        (point.y - this.#centre.y) * this.#scale - y,
      );
      if (away < least) {
        [nearest, least] = [point, away];
      }
    }
    return nearest;
  }

  #choose(point) {
    this.#scene.chosenSite = point;
    this.#onSite(point?.site);
    this.#redraw();
  }

  #redraw() {
    if (!this.#pending) {
      this.#pending = true;
      requestAnimationFrame(() => {
        this.#pending = false;
        const { clientWidth: width, clientHeight: height } = this.#frame;
        const view = { centre: this.#centre, scale: this.#scale, width, height };
        this.#drawing.replaceChildren(...paint(this.#scene, view));
      });
    }
  }
}
