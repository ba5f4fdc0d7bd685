package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The APDUs on their way to one peer, in order. One that the peer has certainly not taken, because it wants another
 * media type or has forgotten the dialog, goes back to its place.
 */
final class ApduQueue {
    private static final int MAX_UNANSWERED = 128;
    private static final int MAX_ATTEMPTS = 5;

    private final LinkContext link;
    private final Peer peer;
    private final Queue<Entry> waiting = new PriorityQueue<>(Comparator.comparingLong(entry -> entry.number));
    private @Nullable Connection lastConnection;
    private @Nullable Dialog lastDialog;
    private long count;
    private int unanswered;
    private boolean isDraining;
    private boolean isClosed;

    ApduQueue(LinkContext link, Peer peer) {
        this.link = link;
        this.peer = peer;
    }

    void add(byte[] apdu, CompletableFuture<Void> taken) {
        Entry entry = new Entry(count++, new String(apdu, ISO_8859_1), taken);
        if (waiting.size() >= link.settings().maxQueued()) {
            entry.fail("the queue is full");
        } else {
            entry.enqueue();
        }
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    boolean hasUnanswered() {
        return unanswered > 0;
    }

    /** Sends what waits. Nothing goes by a new way, or after one that came back, until all before it is answered. */
    void sendIn(Dialog dialog) {
        if (unanswered > 0
                && (isDraining
                        || !dialog.equals(lastDialog)
                        || !dialog.connection().equals(lastConnection))) {
            return;
        }
        isDraining = false;
        lastDialog = dialog;
        lastConnection = dialog.connection();
        while (unanswered < MAX_UNANSWERED && !waiting.isEmpty() && dialog.canSend()) {
            waiting.remove().sendIn(dialog);
        }
    }

    void close() {
        isClosed = true;
        while (!waiting.isEmpty()) {
            waiting.remove().fail("the link has stopped");
        }
    }

    private final class Entry {
        private final long number;
        private final String apdu;
        private final CompletableFuture<Void> taken;
        private final Timer deadline = link.newTimer();
        private int attempts;

        Entry(long number, String apdu, CompletableFuture<Void> taken) {
            this.number = number;
            this.apdu = apdu;
            this.taken = taken;
        }

        void enqueue() {
            if (isClosed) {
                fail("the link has stopped");
                return;
            }
            waiting.add(this);
            deadline.start(link.settings().timeoutMillis(), () -> {
                waiting.remove(this);
                fail(peer.isPaused() ? "it has asked us to wait" : "no connection in time");
            });
        }

        void sendIn(Dialog dialog) {
            deadline.stop();
            unanswered++;
            attempts++;
            String headers = dialog.format().headers();
            dialog.request(dialog.state().next("INFO"), headers, apdu, outcome -> {
                unanswered--;
                if (outcome.isSuccess()) {
                    taken.complete(null);
                } else if (canBeSentAgain(outcome, dialog, headers) && attempts < MAX_ATTEMPTS) {
                    isDraining = true;
                    enqueue();
                } else {
                    fail(outcome.cause());
                }
                peer.flush();
            });
        }

        void fail(String cause) {
            deadline.stop();
            taken.completeExceptionally(
                    new IOException("network " + peer.settings().network() + ": " + cause));
        }

        private boolean canBeSentAgain(Outcome outcome, Dialog dialog, String headers) {
            return switch (outcome.status()) {
                case 481 -> true;
                case 415, 469 -> dialog.format().adaptTo(outcome.response().orElseThrow(), headers);
                default -> false;
            };
        }
    }
}
