package tetra.ss.tck;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** What happened in a trial, for the message of its failure. Thread-safe. */
final class EventLog {
    private static final int MAX_LINES = 200;

    private final List<String> lines = new ArrayList<>();
    private String awaited = "the switch to start";
    private boolean closed;

    synchronized void note(String line) {
        if (!closed && lines.size() < MAX_LINES) {
            lines.add(line);
        }
        notifyAll();
    }

    /** Leaves out what the switch does as it is being stopped. */
    synchronized void close() {
        closed = true;
    }

    synchronized void awaiting(String what) {
        awaited = what;
    }

    synchronized String awaited() {
        return awaited;
    }

    /** Waits for a condition, which is tested again after each note. */
    synchronized void await(String what, BooleanSupplier condition) {
        awaited = what;
        try {
            while (!condition.getAsBoolean()) {
                wait();
            }
        } catch (InterruptedException e) {
            throw new Breach("Gave up waiting for " + what);
        }
        awaited = "the switch to return from a call";
    }

    @Override
    public synchronized String toString() {
        return lines.stream().map(line -> "\n    " + line).collect(joining());
    }
}
