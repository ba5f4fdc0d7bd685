// Reads from the switch. Every failure is a Problem.

/** Why there is no answer. The kind is "unreachable", "logged out", "away", or a refusal such as "not authorized". */
export class Problem extends Error {
  constructor(kind, message) {
    super(message);
    this.kind = kind;
  }
}

const POLL_MILLIS = 2000;
/** The switch waits 10 s for a health check that hangs, and its answer then names that check. */
const PATIENCE_MILLIS = 15000;

/** The switch ends this token when the login logs out in any tab, and then refuses each request that has it. */
const SESSION = "Tetra-Session";
let session = "";
let leaving = false;

/** From the origin, because fetch refuses an address with a password in it, and a link would log in with it. */
function addressOf(path) {
  return new URL(path, location.origin + location.pathname);
}

export function logOut() {
  leaving = true;
  sessionStorage.clear();
  location.assign(addressOf(`../logout?${new URLSearchParams({ session })}`));
}

/** Leaving the page ends all its requests, and takes away what it shows. */
function leave() {
  // A log-out that is under way must finish, since its answer makes the browser forget the password.
  if (!leaving) {
    leaving = true;
    sessionStorage.clear();
    location.replace(addressOf("logged-out"));
  }
  return new Problem("logged out", "Log in again.");
}

function unreachable() {
  return new Problem("unreachable", "It may have stopped, or its console may be restarting.");
}

async function request(view, parameters, signal) {
  const address = addressOf(`api/${view}?${new URLSearchParams(parameters)}`);
  const response = await fetch(address, { signal, headers: { [SESSION]: session } });
  session = response.headers.get(SESSION) ?? session;
  if (response.ok) {
    return response;
  }
  const { kind, message } = response.status === 401 ? { kind: "logged out" } : await response.json();
  throw kind === "logged out" ? leave() : new Problem(kind, message);
}

export async function read(view, parameters = {}, signal = undefined) {
  try {
    return await (await request(view, parameters, signal)).json();
  } catch (error) {
    throw error instanceof Problem ? error : unreachable();
  }
}

/** Yields each JSON line of a response that stays open. Silence counts as a failure. */
export async function* stream(view, parameters, signal) {
  const silence = new AbortController();
  let timer;
  const expectMore = () => {
    clearTimeout(timer);
    timer = setTimeout(() => silence.abort(), PATIENCE_MILLIS);
  };
  try {
    const response = await request(view, parameters, AbortSignal.any([signal, silence.signal]));
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      expectMore();
      const lines = (unfinished + chunk.value).split("\n");
      unfinished = lines.pop();
      yield* lines.map((line) => JSON.parse(line));
    }
  } catch (error) {
    throw error instanceof Problem ? error : unreachable();
  } finally {
    clearTimeout(timer);
  }
}

export function pause() {
  return new Promise((resolve) => setTimeout(resolve, POLL_MILLIS));
}

/** Reads a view again and again, and reports each change. Returns a function that stops it. */
export function poll(view, onAnswer, onProblem) {
  let stopped = false;
  (async () => {
    let last;
    while (!stopped) {
      const answer = await read(view, {}, AbortSignal.timeout(PATIENCE_MILLIS)).catch((problem) => problem);
      const failed = answer instanceof Problem;
      const text = failed ? answer.message : JSON.stringify(answer);
      if (!stopped && text !== last) {
        (failed ? onProblem : onAnswer)(answer);
      }
      last = text;
      // Asking again would bring the browser's login dialog back every two seconds.
      stopped ||= failed && answer.kind === "logged out";
      await pause();
    }
  })();
  return () => {
    stopped = true;
  };
}
