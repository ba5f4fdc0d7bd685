// Chooses the chart's lifelines. Where they are too many for its width, several ends share one.

const KINDS = ["radio", "switch", "service", "peer"];
const SHARED = {
  radio: { kind: "radio", name: "others" },
  service: { kind: "service", name: "services" },
  peer: { kind: "peer", name: "networks" },
};
const MAX_RADIOS = 6;
const MIN_RADIOS = 2;

function keyOf(end) {
  return `${end.kind} ${end.name}`;
}

function isCore({ kind, name }) {
  return kind === "service" && name === "core";
}

/** Core stands between the switch and the services, and the crowd of radios comes first. */
function rank(end) {
  return KINDS.indexOf(end.kind) - (isCore(end) || end === SHARED.radio ? 0.5 : 0);
}

/** Returns the lifelines from left to right, and a function that gives an end's place among them. */
export function lifelines(messages, room) {
  const newestFirst = messages.flatMap(({ from, to }) => [from, to]).reverse();
  let ends = [...new Map(newestFirst.map((end) => [keyOf(end), end])).values()];
  const own = (kind) => ends.filter((end) => end.kind === kind && !isCore(end) && end !== SHARED[kind]);
  const share = (kind, kept) => {
    const crowd = new Set(own(kind).slice(kept));
    if (crowd.size > 1 || (crowd.size > 0 && ends.includes(SHARED[kind]))) {
      ends = [...ends.filter((end) => !crowd.has(end) && end !== SHARED[kind]), SHARED[kind]];
    }
  };
  share("radio", MAX_RADIOS);
  // A PDU's title names its service, so services give up their lifelines first.
  for (const kind of ["service", "peer"]) {
    if (ends.length > room) {
      share(kind, 0);
    }
  }
  for (let kept = MAX_RADIOS - 1; ends.length > room && kept >= MIN_RADIOS; kept--) {
    share("radio", kept);
  }
  ends.sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, "en", { numeric: true }));
  const lanes = new Map(ends.map((end, lane) => [keyOf(end), lane]));
  return {
    ends,
    laneOf: (end) => lanes.get(keyOf(end)) ?? lanes.get(keyOf(SHARED[end.kind])),
    isShared: (end) => !lanes.has(keyOf(end)),
  };
}
