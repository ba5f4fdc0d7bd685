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
    state(service.state),
    service.version ?? quiet("not installed"),
    licence(service),
    service.health === null ? quiet("unknown") : state(service.health),
  ]);
  return card(
    "Services",
    rows.length > 0
      ? table(["Service", "State", "Version", "Licence", "Health"], rows)
      : empty("No services", "A service appears here when core and its bundle are running."),
  );
}

function healthCard(checks) {
  const rows = checks.map(({ check, level, messages }) => [
    check.replace(/^tetra-ss /, ""),
    state(level),
    level === "ok" ? quiet(messages.join("; ")) : messages.map((message) => html("div", {}, message)),
  ]);
  return card("Health checks", table(["Check", "Result", "What it found"], rows));
}

function peersCard(peers) {
  const rows = peers.map((peer) => [
    peer.network,
    [state(peer.state), " ", peer.state === "idle" ? quiet("connects when there is something to send") : peer.detail],
    peer.address,
  ]);
  return card("Other networks", table(["Network", "Link", "Address"], rows));
}

function draw({ services, checks, peers, away }) {
  byId("services-notices").replaceChildren(...away.map((sentence) => notice("bad", sentence)));
  byId("services-content").replaceChildren(
    servicesCard(services),
    ...(peers.length > 0 ? [peersCard(peers)] : []),
    ...(checks.length > 0 ? [healthCard(checks)] : []),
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
