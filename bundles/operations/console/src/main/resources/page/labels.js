// Places the labels of one frame of the map. One that would cover another is left out, so the important ones go first.

import { svg } from "./dom.js";

const HEIGHT = 16;
const GAP = 2;

const ruler = document.createElement("canvas").getContext("2d");

function overlap(one, other) {
  return one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
}

export class Labels {
  nodes = [];
  #taken = [];
  #view;

  constructor(view) {
    this.#view = view;
    // No label is wider than in this font.
    ruler.font = `600 12px ${getComputedStyle(document.body).fontFamily}`;
  }

  /** Keeps later labels off a dot. */
  avoid({ x, y }, radius) {
    this.#taken.push({ left: x - radius, right: x + radius, top: y - radius, bottom: y + radius });
  }

  /** Takes the first free spot. A spot's anchor is 0 for a label that starts there, 0.5 for its middle, 1 for its end. */
  add(words, className, spots) {
    const node = svg("text", { class: className }, words);
    const width = ruler.measureText(node.textContent).width;
    for (const { x, y, anchor } of spots) {
      const left = x - anchor * width;
      const box = { left: left - GAP, right: left + width + GAP, top: y - HEIGHT / 2, bottom: y + HEIGHT / 2 };
      if (this.#isFree(box)) {
        this.#taken.push(box);
        node.setAttribute("x", left);
        node.setAttribute("y", y);
        this.nodes.push(node);
        return;
      }
    }
  }

  #isFree(box) {
    const { width, height } = this.#view;
    const inView = box.left >= 0 && box.right <= width && box.top >= 0 && box.bottom <= height;
    return inView && !this.#taken.some((other) => overlap(box, other));
  }
}
