// The part of the map that is in view, and the pointer and keys that move it.

import { svg } from "./dom.js";
import { across, aspect, boundsOfSite, enclose, onScreen } from "./geo.js";
import { paint } from "./paint.js";

/** In pixels for a degree of latitude. */
const SCALES = { least: 1, ofOneSite: 6000, most: 300000 };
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

function limitLatitude(latitude) {
  return Math.max(-90, Math.min(90, latitude));
}

export class Viewport {
  #frame;
  #onSite;
  #drawing = svg("svg", { "aria-hidden": "true" });
  #centre = { longitude: 0, latitude: 0 };
  #scale = SCALES.least;
  #scene = { sites: [], areas: [], held: new Set(), chosenSite: null, chosenArea: null };
  #pending = false;
  /** The bounds that stay in view when the frame is resized. None, once the reader has moved the map. */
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

  /** Changes the sites, the areas, the numbers of the sites that the party's areas hold, or what is chosen. */
  update(changes) {
    Object.assign(this.#scene, changes);
    this.#redraw();
  }

  showAll() {
    const { sites, areas } = this.#scene;
    this.#fit([...sites.map(boundsOfSite), ...areas.flatMap((area) => area.parts)]);
  }

  showArea(area) {
    this.#fit(area.parts);
  }

  showSite(site) {
    this.#fit([boundsOfSite(site)]);
  }

  pan(right, down) {
    this.#fitted = [];
    this.#centre.longitude -= right / across(this.#view());
    this.#centre.latitude = limitLatitude(this.#centre.latitude + down / this.#scale);
    this.#redraw();
  }

  /** Keeps a point still, given in pixels from the centre. */
  zoom(factor, still = { x: 0, y: 0 }) {
    const longitude = this.#centre.longitude + still.x / across(this.#view());
    const latitude = this.#centre.latitude - still.y / this.#scale;
    this.#scale = limitScale(this.#scale * factor);
    this.#centre = { longitude, latitude: limitLatitude(latitude + still.y / this.#scale) };
    this.pan(still.x, 0);
  }

  #view() {
    const { clientWidth: width, clientHeight: height } = this.#frame;
    return { centre: this.#centre, scale: this.#scale, width, height };
  }

  #fit(parts) {
    this.#fitted = parts;
    if (parts.length > 0) {
      const { west, east, south, north } = enclose(parts);
      const { width, height } = this.#view();
      this.#centre = { longitude: (west + east) / 2, latitude: (south + north) / 2 };
      const room = (pixels, degrees) => Math.max(1, pixels - 2 * MARGIN_PIXELS) / degrees;
      const scale = Math.min(room(width, (east - west) * aspect(this.#centre.latitude)), room(height, north - south));
      this.#scale = scale > SCALES.most ? SCALES.ofOneSite : limitScale(scale);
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
        this.#onSite(this.#siteAt(this.#fromCentre(event)));
      }
    });
    on("lostpointercapture", () => released.abort());
  }

  #siteAt({ x, y }) {
    const view = this.#view();
    let [nearest, least] = [null, REACH_PIXELS];
    for (const site of this.#scene.sites) {
      const point = onScreen(site, view);
      const away = Math.hypot(point.x - view.width / 2 - x, point.y - view.height / 2 - y);
      if (away < least) {
        [nearest, least] = [site, away];
      }
    }
    return nearest;
  }

  #redraw() {
    if (!this.#pending) {
      this.#pending = true;
      requestAnimationFrame(() => {
        this.#pending = false;
        this.#drawing.replaceChildren(...paint(this.#scene, this.#view()));
      });
    }
  }
}
