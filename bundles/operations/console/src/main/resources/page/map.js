// Reads sites and areas, and lists them beside the map. Each part is read alone, so the others show if it is refused.

import { keepState, stateOf } from "./address.js";
import { entry, place } from "./areas.js";
import { byId, count, html, notice, onSubmit, problemNotice, problemState, quiet } from "./dom.js";
import { Problem, pause, read } from "./server.js";
import { Viewport } from "./viewport.js";

/** Asking again does not help with these. */
const LASTING = new Set(["invalid", "not authorized", "range not supported", "logged out"]);

const viewport = new Viewport(byId("map"), chooseSite);

let sites = [];
let areas = [];
let buttons = new Map();
let chosenSite = null;
let latestLoad = 0;
/** The address for which the view was last fitted. */
let fittedFor = null;

function degrees(angle, positive, negative) {
  return `${Math.abs(angle).toFixed(4)}° ${angle < 0 ? negative : positive}`;
}

function describeSite(site) {
  const holders = areas.filter((area) => area.numbers.has(site.id)).map((area) => area.title);
  return [
    html("p", {}, html("strong", {}, `Site ${site.id}`), ` in location area ${site.locationArea}`),
    html("p", { class: "quiet" }, `${degrees(site.latitude, "N", "S")}, ${degrees(site.longitude, "E", "W")}`),
    html("p", {}, holders.length > 0 ? `In ${holders.join(", ")}` : "In none of the areas below"),
  ];
}

function chooseSite(site) {
  chosenSite = site;
  byId("map-chosen").replaceChildren(
    ...(site ? describeSite(site) : [quiet("Click a site, or find it by its number.")]),
  );
  viewport.update({ chosenSite });
}

/** The address has a party's area as "area", and a named one as "named", since their titles may be the same. */
function keyOf(area) {
  return area.kind === "named" ? "named" : "area";
}

/** Marks the area that the address names, and returns it. */
function markChosenArea() {
  const state = stateOf("map");
  const chosenArea = areas.find((area) => state[keyOf(area)] === area.title) ?? null;
  for (const [area, button] of buttons) {
    button.ariaPressed = String(area === chosenArea);
  }
  const all = count(sites.length, "site");
  const counted = chosenArea && chosenArea.count !== null;
  byId("map-count").textContent = counted
    ? `${chosenArea.count.toLocaleString("en")} of ${all} in the chosen area`
    : all;
  viewport.update({ chosenArea });
  return chosenArea;
}

function toggle(area) {
  const wanted = buttons.get(area).ariaPressed !== "true";
  keepState("map", { area: "", named: "", [keyOf(area)]: wanted ? area.title : "" });
  fittedFor = location.hash;
  if (markChosenArea()) {
    viewport.showArea(area);
  }
}

function list(id, answer, listed, whenNone) {
  const entries = listed.map((area) => {
    const node = entry(area, () => toggle(area));
    buttons.set(area, node.querySelector("button"));
    return node;
  });
  const content = entries.length > 0 ? entries : html("p", { class: "padded quiet" }, whenNone);
  byId(id).replaceChildren(answer instanceof Problem ? problemState(answer) : html("div", {}, content));
}

function draw([allSites, allNamed, ofParty]) {
  const failed = allSites instanceof Problem;
  sites = failed ? [] : allSites;
  byId("map-notices").replaceChildren(
    ...(failed ? [problemNotice(allSites)] : []),
    ...(!failed && sites.length === 0 ? [notice("warn", "The switch reports no sites.")] : []),
  );
  const sitesById = new Map(sites.map((site) => [site.id, site]));
  const named = allNamed instanceof Problem ? [] : allNamed.map((area) => place(area, "named", sitesById));
  const numbered = ofParty instanceof Problem ? [] : ofParty.areas.map((area) => place(area, "numbered", sitesById));
  areas = [...numbered, ...named];
  buttons = new Map();
  list("map-named", allNamed, named, "None has been imported.");
  list("map-numbered", ofParty, numbered, `${ofParty.party} has none defined.`);
  viewport.update({ sites, areas, held: new Set(numbered.flatMap((area) => area.sites)) });
  chooseSite(sitesById.get(chosenSite?.id) ?? null);
  const chosenArea = markChosenArea();
  byId("map-count").hidden = failed;

  if (fittedFor !== location.hash) {
    buttons.get(chosenArea)?.parentNode.scrollIntoView({ block: "nearest" });
    if (chosenArea?.parts.length > 0) {
      viewport.showArea(chosenArea);
    } else {
      viewport.showAll();
    }
  }
}

function isSettled(answer) {
  return answer instanceof Problem ? LASTING.has(answer.kind) : answer !== undefined;
}

/** Reads until no part is missing for a reason that may pass, such as a bundle that is being updated. */
async function load() {
  const thisLoad = ++latestLoad;
  const { party = "" } = stateOf("map");
  const parts = [["sites"], ["map/named-areas"], ["map/areas", { party }]];
  let answers = [];
  let drawn;
  while (thisLoad === latestLoad) {
    answers = await Promise.all(
      parts.map((part, at) => (isSettled(answers[at]) ? answers[at] : read(...part).catch((problem) => problem))),
    );
    if (thisLoad !== latestLoad) {
      return;
    }
    const problems = answers.filter((answer) => answer instanceof Problem).join();
    if (problems !== drawn) {
      drawn = problems;
      draw(answers);
    }
    if (answers.every(isSettled)) {
      fittedFor = location.hash;
      return;
    }
    await pause();
  }
}

function findSite() {
  const wanted = byId("map-site").value.trim();
  const site = sites.find(({ id }) => wanted !== "" && id === Number(wanted));
  chooseSite(site ?? null);
  if (site) {
    viewport.showSite(site);
  } else if (wanted !== "") {
    byId("map-chosen").replaceChildren(notice("warn", `There is no site ${wanted}.`));
  }
}

export function show() {
  byId("map-party").value = stateOf("map").party ?? "";
  load();
}

export function hide() {
  latestLoad++;
}

onSubmit("map-find", findSite);
onSubmit("map-party-form", () => {
  keepState("map", { party: byId("map-party").value.trim(), area: "", named: "" });
  load();
});
byId("map-reload").addEventListener("click", load);
byId("map-all").addEventListener("click", () => viewport.showAll());
byId("map-in").addEventListener("click", () => viewport.zoom(2));
byId("map-out").addEventListener("click", () => viewport.zoom(1 / 2));
