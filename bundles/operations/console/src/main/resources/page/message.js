// The fields of the message that is chosen in the chart.

import { badge, byId, count, empty, html, quiet, table } from "./dom.js";

function fieldName({ depth, name }) {
  const node = html("span", { class: "field" }, name);
  node.style.setProperty("--depth", depth);
  return node;
}

function fieldValue({ value, meaning }) {
  // A long run of bits says little beside its meaning, and is shown whole under the table.
  const raw = value.length > 12 && meaning !== "" ? [] : [html("code", {}, value), " "];
  return [...raw, html("bdi", {}, meaning)];
}

function place({ offset, width }) {
  if (width === 0) {
    return "";
  }
  return quiet(width === 1 ? offset : `${offset}–${offset + width - 1}`);
}

function fieldTable({ bits, fields }) {
  return bits === ""
    ? table(
        ["Fact", "Value"],
        fields.map((field) => [fieldName(field), fieldValue(field)]),
      )
    : table(
        ["Field", "Value", "Bits"],
        fields.map((field) => [fieldName(field), fieldValue(field), place(field)]),
      );
}

export function showMessage(message) {
  if (!message) {
    byId("message").replaceChildren(
      empty("No message chosen", "Click an arrow to see its fields, or move through the chart with the arrow keys."),
    );
    return;
  }
  const { time, from, to, call, title, refusal, bits, fields, confidential } = message;
  const when = `${new Date(time).toISOString().replace("T", " ").replace("Z", "")} UTC`;
  const parts = [
    html("h2", {}, title),
    html("p", { class: "padded" }, `${from.name} → ${to.name}`, call ? `, call ${call}` : "", html("br"), quiet(when)),
  ];
  if (refusal) {
    parts.push(html("p", { class: "padded" }, badge("bad", `refused: ${refusal}`)));
  }
  if (confidential) {
    parts.push(html("p", { class: "padded" }, badge("warn", "shown because you hold a grant")));
  }
  if (fields.length > 0) {
    parts.push(fieldTable(message));
  }
  if (bits !== "") {
    parts.push(
      html("h3", { class: "padded" }, count(bits.length, "bit")),
      html("p", { class: "padded bits" }, bits.match(/.{1,8}/g).join(" ")),
    );
  }
  byId("message").replaceChildren(...parts);
}
