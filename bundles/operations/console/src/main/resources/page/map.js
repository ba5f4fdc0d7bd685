// Reads sites and areas, and lists them beside the map. Each part is read alone, so the others show if it is refused.

import { namedShapes, numberedShapes } from "./areas.js";
import { byId, count, html, notice, onSubmit, problemNotice, problemState, quiet } from "./dom.js";
import { Problem, read } from "./server.js";
import { Viewport } from "./viewport.js";

const viewport = new Viewport(byId("map"), describeSite);

let sites = [];
let named = [];
let numbered = [];
let latestLoad = 0;
let loaded = false;

function degrees(angle, positive, negative) {
  return `${Math.abs(angle).toFixed(4)}° ${angle < 0 ? negative : positive}`;
}

function describeSite(site) {
  byId("map-chosen").replaceChildren(
    site
      ? html(
          "p",
          {},
          html("strong", {}, `Site ${site.id}`),
          ` in location area ${site.locationArea}`,
          html("br"),
          quiet(`${degrees(site.latitude, "N", "S")}, ${degrees(site.longitude, "E", "W")}`),
        )
      : quiet("Click a site, or find it by its number."),
  );
}

function choice(shape) {
  const button = html(
    "button",
    { type: "button", "aria-pressed": "false" },
    html("bdi", {}, shape.title),
    quiet(shape.description),
  );
  button.addEventListener("click", () => {
    const wanted = button.ariaPressed !== "true";
    for (const other of document.querySelectorAll(".choices button")) {
      other.ariaPressed = String(other === button && wanted);
    }
    viewport.highlight(wanted ? shape : null);
  });
  return button;
}

function list(id, answer, shapes, whenNone) {
  if (answer instanceof Problem) {
    byId(id).replaceChildren(problemState(answer));
  } else {
    byId(id).replaceChildren(
      html("div", {}, shapes.length > 0 ? shapes.map(choice) : html("p", { class: "padded quiet" }, whenNone)),
    );
  }
}

function drawSites(answer) {
  const failed = answer instanceof Problem;
  sites = failed ? [] : answer;
  byId("map-count").textContent = failed ? "" : count(sites.length, "site");
  byId("map-notices").replaceChildren(
    ...(failed ? [problemNotice(answer)] : []),
    ...(!failed && sites.length === 0 ? [notice("warn", "The switch reports no sites.")] : []),
  );
}

async function load() {
  const thisLoad = ++latestLoad;
  const [allSites, geoJson, ofParty] = await Promise.all(
    [read("sites"), read("named-areas"), read("areas", { party: byId("map-party").value })].map((answer) =>
      answer.catch((problem) => problem),
    ),
  );
  if (thisLoad !== latestLoad) {
    return;
  }
  drawSites(allSites);
  named = geoJson instanceof Problem ? [] : namedShapes(geoJson);
  numbered = ofParty instanceof Problem ? [] : numberedShapes(ofParty.areas, named);
  list("map-named", geoJson, named, "None has been imported.");
  list("map-numbered", ofParty, numbered, `${ofParty.party} has none defined.`);
  describeSite(null);
  viewport.load(sites, named, numbered);
  if (!loaded) {
    loaded = sites.length > 0;
    viewport.showAll();
  }
}

function findSite() {
  const wanted = byId("map-site").value.trim();
  const site = sites.find(({ id }) => wanted !== "" && id === Number(wanted));
  if (site) {
    viewport.goTo(site);
  } else if (wanted !== "") {
    byId("map-chosen").replaceChildren(notice("warn", `There is no site ${wanted}.`));
  }
}

export function show() {
  load();
}

onSubmit("map-find", findSite);
onSubmit("map-party-form", load);
byId("map-reload").addEventListener("click", load);
byId("map-all").addEventListener("click", () => viewport.showAll());
byId("map-in").addEventListener("click", () => viewport.zoom(2));
byId("map-out").addEventListener("click", () => viewport.zoom(1 / 2));
