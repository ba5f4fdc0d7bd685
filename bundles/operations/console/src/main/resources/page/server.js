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

function unreachable() {
  return new Problem("unreachable", "It may have stopped, or its console may be restarting.");
}

async function request(view, parameters, signal) {
  // From the origin, because fetch refuses an address with a password in it.
  const address = new URL(`api/${view}?${new URLSearchParams(parameters)}`, location.origin + location.pathname);
  const response = await fetch(address, { signal });
  if (response.ok) {
    return response;
  }
  if (response.status === 401) {
    throw new Problem("logged out", "Reload the page to log in again.");
  }
  const { kind, message } = await response.json();
  throw new Problem(kind, message);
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
