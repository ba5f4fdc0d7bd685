package tetra.ss.sip;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/** Sends a dialog's INVITEs, the first and those that refresh it, and acknowledges each 2xx (RFC 3261, 13.2 and 14.1). */
final class InviteClient {
    private static final int MAX_ATTEMPTS = 4;
    private static final int MAX_FORKS = 8;

    private record Ack(OutgoingRequest request, String answer) {
        void writeTo(Connection connection) {
            request.writeTo(connection, answer.isEmpty() ? "" : Sdp.CONTENT_TYPE, answer);
        }
    }

    private final Dialog dialog;
    private final Peer peer;
    private boolean ownsCallId;
    private boolean isPending;

    InviteClient(Dialog dialog, Peer peer) {
        this.dialog = dialog;
        this.peer = peer;
    }

    boolean isPending() {
        return isPending;
    }

    /** Opens the dialog. The INVITE has no offer, since release 0.1.0 refuses one with a body. */
    void open(Consumer<Outcome> listener) {
        ownsCallId = true;
        new Attempt(1, listener).send();
    }

    void refresh() {
        if (isPending || dialog.server().isInvitePending()) {
            dialog.sessionTimer().retry();
        } else {
            new Attempt(1, this::refreshed).send();
        }
    }

    private void refreshed(Outcome outcome) {
        if (outcome.status() == 491) {
            // 14.1: both sides sent one at once, and wait for different times.
            ThreadLocalRandom random = ThreadLocalRandom.current();
            dialog.sessionTimer().retryAfter(ownsCallId ? random.nextLong(2_100, 4_000) : random.nextLong(2_000));
        } else if (outcome.retryAfterMillis() > 0) {
            dialog.sessionTimer().retryAfter(outcome.retryAfterMillis());
        } else if (!outcome.isSuccess()) {
            dialog.sessionTimer().retry();
        }
    }

    /** One INVITE and its responses. */
    private final class Attempt {
        private final int number;
        private final Consumer<Outcome> listener;
        private final DialogState before = dialog.state();
        private final boolean opensDialog = !dialog.isConfirmed();
        private final Map<String, Ack> acksByTag = new HashMap<>();
        private boolean hasEnded;

        Attempt(int number, Consumer<Outcome> listener) {
            this.number = number;
            this.listener = listener;
        }

        void send() {
            isPending = true;
            String headers = dialog.contactAndCapabilities()
                    + ApduFormat.RECV_INFO
                    + dialog.sessionTimer().requestHeaders();
            dialog.request(before.next("INVITE"), headers, "", this::answered);
        }

        private void answered(Outcome outcome) {
            boolean isFirst = !hasEnded;
            hasEnded = true;
            isPending &= !isFirst;
            if (outcome.isSuccess()) {
                accepted(outcome.response().orElseThrow(), outcome.connection(), isFirst && !dialog.hasEnded());
            }
            if (asksForLongerSession(outcome)) {
                new Attempt(number + 1, listener).send();
            } else if (isFirst) {
                listener.accept(outcome);
            }
        }

        private boolean asksForLongerSession(Outcome outcome) {
            return outcome.status() == 422
                    && number < MAX_ATTEMPTS
                    && !dialog.hasEnded()
                    && dialog.sessionTimer()
                            .lengthen(outcome.response().orElseThrow().headers());
        }

        /** @param isWanted false for a 2xx that comes too late, or from a second branch of a forking proxy */
        private void accepted(SipMessage ok, Connection source, boolean isWanted) {
            Ack sent = acksByTag.get(ok.to().tag());
            if (sent != null) {
                sent.writeTo(source);
                return;
            }
            if (acksByTag.size() == MAX_FORKS) {
                return;
            }
            DialogState state = opensDialog ? before.confirmedBy(ok) : before;
            if (!opensDialog && isWanted) {
                dialog.refreshTarget(ok);
            }
            Body body = ok.body();
            Optional<String> answer = body.sdp().map(dialog.sdp()::answer);
            Ack ack = new Ack(state.ack(ok.sequence()), answer.orElse(""));
            acksByTag.put(ok.to().tag(), ack);
            ack.writeTo(source);
            if (isWanted) {
                dialog.format().learn(ok.headers());
                dialog.sessionTimer().confirm(ok.headers());
                // A response cannot be refused, so the peer learns of a loss only from the missing answer.
                peer.deliver(body, isTaken -> {});
                dialog.confirm(state);
            } else if (opensDialog) {
                peer.transactions().start(state.next("BYE"), "", "", source, outcome -> {});
            }
        }
    }
}
