// Builds the page. Text only ever becomes text nodes, and the page's policy forbids parsing markup.

const HEADINGS = new Map([
  ["unreachable", "No answer from the switch"],
  ["logged out", "Logged out"],
  ["away", "Not available"],
  ["not authorized", "You hold no grant for this"],
  ["not licensed", "Not licensed"],
  ["invalid", "Check your input"],
  ["busy", "The switch is busy"],
]);

export function byId(id) {
  return document.getElementById(id);
}

/** Shows control and direction characters as escapes, so that a name cannot hide or reorder what is around it. */
function visible(text) {
  return String(text).replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  for (const child of children.flat()) {
    node.append(child instanceof Node ? child : visible(child));
  }
  return node;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function onSubmit(id, action) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

export function table(headings, rows) {
  const head = html(
    "tr",
    {},
    headings.map((heading) => html("th", { scope: "col" }, heading)),
  );
  const body = rows.map((cells) =>
    html(
      "tr",
      {},
      cells.map((cell) => html("td", {}, cell)),
    ),
  );
  return html("table", {}, html("thead", {}, head), html("tbody", {}, body));
}

export function card(title, ...content) {
  return html("div", { class: "card" }, html("h2", {}, title), ...content);
}

/** A state in words, with a colour for its tone: good, warn, bad or plain. */
export function badge(tone, words) {
  return html("span", { class: `badge ${tone}` }, words);
}

export function quiet(words) {
  return html("span", { class: "quiet" }, words);
}

export function notice(tone, words) {
  return html("p", { class: `notice ${tone}` }, words);
}

export function empty(heading, words) {
  return html("div", { class: "empty" }, html("strong", {}, heading), words);
}

function explain(problem) {
  const sentence = capitalized(problem.message).replace(/\.?$/, ".");
  return [HEADINGS.get(problem.kind) ?? "That failed", sentence];
}

/** A problem that takes the place of what could not be read. */
export function problemState(problem) {
  return empty(...explain(problem));
}

/** A problem in one line, above what is still shown. */
export function problemNotice(problem) {
  return notice(problem.kind === "invalid" ? "warn" : "bad", explain(problem).join(". "));
}

export function link(address, words) {
  return html("a", { href: address }, words);
}

/** A moment of the switch's, to the second. */
export function moment(time) {
  return html("time", { datetime: time }, time.slice(0, 19).replace("T", " "));
}

export function capitalized(words) {
  return words.replace(/^./, (first) => first.toUpperCase());
}

export function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
