package tetra.ss.sip;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Our requests to one peer that await a response (RFC 3261, 17.1). On TCP and TLS none is sent twice. */
final class ClientTransactions {
    private final LinkContext link;
    private final Map<String, Transaction> byBranch = new LinkedHashMap<>();
    private @Nullable CompletableFuture<Void> allEnded;

    ClientTransactions(LinkContext link) {
        this.link = link;
    }

    /**
     * Sends a request.
     *
     * @param listener gets one outcome; of an INVITE, also each 2xx that comes after it (RFC 6026, 7.2)
     */
    void start(
            OutgoingRequest request, String headers, String body, Connection connection, Consumer<Outcome> listener) {
        Transaction transaction = new Transaction(request, connection, listener);
        byBranch.put(request.branch(), transaction);
        transaction.timer.start(link.settings().timeoutMillis(), transaction::timeOut);
        request.writeTo(connection, headers, body);
    }

    /** The response may come on another connection than its request took (18.2.2). */
    void received(SipMessage response, Connection connection) {
        Transaction transaction = byBranch.get(response.branch());
        if (transaction != null && transaction.request.method().equals(response.method())) {
            connection.admit();
            transaction.received(response, connection);
        }
    }

    void closed(Connection connection) {
        for (Transaction transaction : List.copyOf(byBranch.values())) {
            if (transaction.connection.equals(connection) && !transaction.hasEnded) {
                transaction.end(new Outcome(Outcome.LOST, connection.lossCause(), Optional.empty(), connection));
            }
        }
    }

    /** Completes when no request awaits its response. */
    CompletableFuture<Void> whenAllEnded() {
        CompletableFuture<Void> result = new CompletableFuture<>();
        allEnded = result;
        checkAllEnded();
        return result;
    }

    private void checkAllEnded() {
        if (allEnded != null && byBranch.values().stream().allMatch(transaction -> transaction.hasEnded)) {
            allEnded.complete(null);
        }
    }

    private final class Transaction {
        private final OutgoingRequest request;
        private final Connection connection;
        private final Consumer<Outcome> listener;
        private final long messagesBefore;
        private final Timer timer = link.newTimer();
        private boolean isProceeding;
        private boolean hasEnded;

        Transaction(OutgoingRequest request, Connection connection, Consumer<Outcome> listener) {
            this.request = request;
            this.connection = connection;
            this.listener = listener;
            messagesBefore = connection.messagesRead();
        }

        void received(SipMessage response, Connection source) {
            if (response.status() < 200) {
                isProceeding = true;
                return;
            }
            Outcome outcome = Outcome.of(response, source);
            if (isInvite() && !outcome.isSuccess()) {
                request.as("ACK", response.to().text()).writeTo(source, "", "");
            }
            if (!hasEnded) {
                end(outcome);
            } else if (outcome.isSuccess()) {
                listener.accept(outcome);
            }
        }

        /** A connection on which other messages still come is sound, and may be serving other peers. */
        void timeOut() {
            if (isInvite() && isProceeding) {
                request.as("CANCEL", request.to()).writeTo(connection, "", "");
            }
            String cause = "no response in time";
            if (connection.messagesRead() == messagesBefore) {
                connection.close(cause);
                cause = connection.lossCause();
            }
            end(new Outcome(408, cause, Optional.empty(), connection));
        }

        void end(Outcome outcome) {
            hasEnded = true;
            if (isInvite() && (outcome.isSuccess() || outcome.response().isEmpty())) {
                timer.start(Timer.INVITE_MILLIS, () -> byBranch.remove(request.branch()));
            } else {
                timer.stop();
                byBranch.remove(request.branch());
            }
            listener.accept(outcome);
            checkAllEnded();
        }

        private boolean isInvite() {
            return request.method().equals("INVITE");
        }
    }
}
