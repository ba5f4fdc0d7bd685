// The services, each bundle's health, and the links to other networks.

import { badge, byId, card, count, empty, html, notice, problemNotice, quiet, table } from "./dom.js";
import { poll } from "./server.js";

const TONES = new Map([
  ["active", "good"],
  ["ok", "good"],
  ["up", "good"],
  ["idle", "plain"],
  ["away", "warn"],
  ["warn", "warn"],
  ["waits for core", "warn"],
  ["not installed", "plain"],
  ["unlicensed", "warn"],
  ["temporarily unavailable", "warn"],
]);
const LICENCE_WARNING_DAYS = 30;
const FAR_OFF_DAYS = 3650;

let stop;

function state(words) {
  return badge(TONES.get(words) ?? "bad", words);
}

function licence({ licensed, licenceDaysLeft: days }) {
  if (!licensed) {
    return badge("warn", "not licensed");
  }
  if (days === null || days > FAR_OFF_DAYS) {
    return "Licensed";
  }
  if (days < 0) {
    return badge("warn", "in its grace period");
  }
  const left = days === 0 ? "last day" : `${count(days, "day")} left`;
  return days <= LICENCE_WARNING_DAYS ? badge("warn", left) : ["Licensed ", quiet(left)];
}

function servicesCard(services) {
  const rows = services.map((service) => [
    [html("strong", { class: "short-name" }, service.name), " ", service.title ?? ""],
    state(service.whyAbsent ?? service.state),
    service.version ?? "",
    licence(service),
    service.health === null ? quiet("unknown") : state(service.health),
  ]);
  return card(
    "Services",
    rows.length > 0
      ? table(["Service", "State", "Version", "Licence", "Health"], rows)
      : empty("No services", "A service appears here when its bundle is installed."),
  );
}

/** The switch has put the causes first. Checks that found the same share a row. */
function healthCard(title, checks) {
  const alike = new Map();
  for (const { check, level, messages } of checks) {
    const key = JSON.stringify([level, messages]);
    alike.set(key, { level, messages, names: [...(alike.get(key)?.names ?? []), check.replace(/^tetra-ss /, "")] });
  }
  const rows = [...alike.values()].map(({ names, level, messages }) => [
    names.join(", "),
    state(level),
    level === "ok" ? quiet(messages.join("; ")) : messages.map((message) => html("div", {}, message)),
  ]);
  const drawn = card(title, table(["Check", "Result", "What it found"], rows));
  drawn.classList.add("checks");
  return drawn;
}

function peersCard(peers, linkAway) {
  const rows = peers.map((peer) => [
    peer.network,
    [state(peer.state), " ", peer.state === "idle" ? quiet("connects when there is something to send") : peer.detail],
    peer.address,
  ]);
  const none =
    linkAway.length > 0 ? [] : [html("p", { class: "padded quiet" }, "No link to another network is set up.")];
  return card(
    "Other networks",
    ...linkAway.map((sentence) => html("div", { class: "padded" }, notice("bad", sentence))),
    ...(rows.length > 0 ? [table(["Network", "Link", "Address"], rows)] : none),
  );
}

function draw({ services, checks, peers, away, linkAway }) {
  const failing = checks.filter(({ level }) => level !== "ok");
  const passing = checks.filter(({ level }) => level === "ok");
  byId("services-notices").replaceChildren(...away.map((sentence) => notice("bad", sentence)));
  byId("services-content").replaceChildren(
    ...(failing.length > 0 ? [healthCard("Needs attention", failing)] : []),
    servicesCard(services),
    peersCard(peers, linkAway),
    ...(passing.length > 0 ? [healthCard("Checks that are OK", passing)] : []),
  );
}

/** Old states are taken away: "active" must never stand on the page of a switch that has stopped. */
function fail(problem) {
  byId("services-notices").replaceChildren(problemNotice(problem));
  byId("services-content").replaceChildren();
}

export function show() {
  stop = poll("services", draw, fail);
}

export function hide() {
  stop();
  byId("services-content").replaceChildren();
}
