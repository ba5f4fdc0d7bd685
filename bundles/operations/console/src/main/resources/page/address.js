// Keeps each view's state in the address, as in #trace?filter=1002, so that it survives a reload and can be linked to.

function parts(fragment) {
  const [, view, query] = /^#?([^?]*)\??(.*)$/s.exec(fragment);
  return { view, query };
}

/** The name of the view that the address asks for. */
export function wantedView() {
  return parts(location.hash).view;
}

/** The address of a view in some state. Empty values are left out. */
export function addressOf(view, state = {}) {
  const query = String(new URLSearchParams(Object.entries(state).filter(([, value]) => (value ?? "") !== "")));
  return query ? `#${view}?${query}` : `#${view}`;
}

/** A view's state as an object of strings: the address's, or else the last one that it had in this tab. */
export function stateOf(view) {
  const fragment = wantedView() === view ? location.hash : (sessionStorage.getItem(view) ?? "");
  return Object.fromEntries(new URLSearchParams(parts(fragment).query));
}

/** Changes the named parts of a view's state, without showing the view again. */
export function keepState(view, changes = {}) {
  const address = addressOf(view, { ...stateOf(view), ...changes });
  sessionStorage.setItem(view, address);
  document.querySelector(`nav a[data-view="${view}"]`).href = address;
  if (wantedView() === view) {
    history.replaceState(null, "", address);
  }
}
