package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.operations.PeerInfo;

/** One configured network: its dialogs, and when to open one. */
final class Peer {
    private static final Logger LOG = LoggerFactory.getLogger(Peer.class);
    private static final int MAX_DIALOGS = 8;
    private static final int MAX_DIALLED = 2 * MAX_DIALOGS;
    private static final long FIRST_BACK_OFF_MILLIS = 50;

    private final LinkContext link;
    private final PeerSettings settings;
    private final ApduQueue queue;
    private final ClientTransactions transactions;
    private final RateLimit requests;
    private final Timer backOff;
    private final Timer pause;
    private final List<Dialog> dialogs = new ArrayList<>();
    private final List<Connection> dialled = new ArrayList<>();
    private volatile boolean isUp;
    private volatile String trouble = "";
    private boolean isOpening;
    private boolean isClosed;
    private int dialling;
    private long failures;

    Peer(LinkContext link, PeerSettings settings) {
        this.link = link;
        this.settings = settings;
        transactions = new ClientTransactions(link);
        requests = new RateLimit(link.settings().maxRequestsPerSecond(), 1_000, link::millis);
        backOff = link.newTimer();
        pause = link.newTimer();
        queue = new ApduQueue(link, this);
    }

    PeerSettings settings() {
        return settings;
    }

    ClientTransactions transactions() {
        return transactions;
    }

    /** May be called from any thread. */
    PeerInfo info() {
        String cause = trouble;
        PeerInfo.State state = isUp ? PeerInfo.State.UP : cause.isEmpty() ? PeerInfo.State.IDLE : PeerInfo.State.DOWN;
        return new PeerInfo(
                settings.network(), settings.endpoint().toString(), state, state == PeerInfo.State.DOWN ? cause : "");
    }

    /** Counts a request, and tells whether it is within the rate. */
    boolean admitsRequest() {
        return requests.admits();
    }

    void send(byte[] apdu, CompletableFuture<Void> taken) {
        queue.add(apdu, taken);
        flush();
    }

    boolean hasUnansweredApdus() {
        return queue.hasUnanswered();
    }

    /** Gives a body's APDUs to core, and then tells whether it took them all. With none, it tells at once. */
    void deliver(Body body, Consumer<Boolean> then) {
        if (body.apdus().isEmpty()) {
            then.accept(true);
            return;
        }
        CompletableFuture<?>[] stages = body.apdus().stream()
                .map(apdu -> link.inbox()
                        .receive(settings.network(), apdu.getBytes(ISO_8859_1))
                        .toCompletableFuture())
                .toArray(CompletableFuture<?>[]::new);
        CompletableFuture.allOf(stages)
                .whenComplete((done, fault) -> link.loop().execute(() -> then.accept(fault == null)));
    }

    /** Sends what waits in the oldest dialog that has a connection, whoever opened it, or else opens one. */
    void flush() {
        if (isPaused()) {
            return;
        }
        Optional<Dialog> dialog = dialog(Dialog::canSend);
        isUp = dialog.isPresent();
        if (dialog.isPresent()) {
            trouble = "";
            queue.sendIn(dialog.get());
        } else if (!queue.isEmpty()) {
            open();
        }
    }

    /** Reconnects a dialog or opens one, unless there is no need or we must wait. */
    void open() {
        if (isClosed
                || isOpening
                || isPaused()
                || backOff.isRunning()
                || dialog(one -> one.canSend()
                                || one.isReconnecting()
                                || one.server().isAboutToOpen())
                        .isPresent()) {
            return;
        }
        Optional<Dialog> disconnected = dialog(Dialog::isConfirmed);
        if (disconnected.isPresent()) {
            disconnected.get().whenConnected(this::flush);
        } else {
            isOpening = true;
            connect(settings.endpoint().address(), this::invite, cause -> failedToOpen(cause, 0));
        }
    }

    /** Dials, unless we have a connection to there. The number is bounded, since each new Contact may ask for one. */
    void connect(InetSocketAddress address, Consumer<Connection> opened, Consumer<String> failed) {
        dialled.removeIf(connection -> !connection.isOpen());
        Optional<Connection> existing = dialled.stream()
                .filter(connection -> connection.remote().equals(address))
                .findFirst();
        if (existing.isPresent()) {
            opened.accept(existing.get());
        } else if (dialled.size() + dialling >= MAX_DIALLED) {
            failed.accept("there are too many connections");
        } else {
            dialling++;
            link.dialer()
                    .dial(
                            settings,
                            address,
                            connection -> {
                                dialling--;
                                dialled.add(connection);
                                opened.accept(connection);
                            },
                            cause -> {
                                dialling--;
                                failed.accept(cause);
                            });
        }
    }

    /** Sends nothing for as long as a failure's Retry-After says. */
    void pause(Outcome failure) {
        long millis = failure.retryAfterMillis();
        if (millis == 0 || millis <= pause.millisLeft()) {
            return;
        }
        pause.start(millis, this::flush);
        if (millis > link.settings().timeoutMillis()) {
            trouble = failure.cause() + waitOf(millis);
            isUp = false;
        }
    }

    boolean isPaused() {
        return pause.isRunning();
    }

    /** Takes a dialog that the peer opens, which shows that it is back. Returns false if it has too many. */
    boolean add(Dialog dialog) {
        Optional<Dialog> stale = dialogs.size() < MAX_DIALOGS
                ? Optional.empty()
                : dialog(one -> !one.connection().isOpen());
        if (dialogs.size() >= MAX_DIALOGS && stale.isEmpty()) {
            return false;
        }
        dialogs.add(dialog);
        stale.ifPresent(Dialog::end);
        backOff.stop();
        pause.stop();
        return true;
    }

    /** Returns the oldest dialog of that kind. */
    Optional<Dialog> dialog(Predicate<Dialog> kind) {
        for (Dialog dialog : dialogs) {
            if (kind.test(dialog)) {
                return Optional.of(dialog);
            }
        }
        return Optional.empty();
    }

    void ended(Dialog dialog) {
        dialogs.remove(dialog);
        flush();
    }

    void closed(Connection connection) {
        transactions.closed(connection);
        flush();
    }

    boolean isClosed() {
        return isClosed;
    }

    /** Says BYE. The result completes when nothing of ours awaits a response. */
    CompletableFuture<Void> close() {
        isClosed = true;
        queue.close();
        for (Dialog dialog : List.copyOf(dialogs)) {
            if (dialog.isConfirmed()) {
                dialog.bye();
            } else {
                dialog.end();
            }
        }
        return transactions.whenAllEnded();
    }

    private void invite(Connection connection) {
        if (isClosed) {
            return;
        }
        DialogState state = DialogState.toward(
                SipUri.of(link.network(), connection.own()), SipUri.of(settings.network(), settings.endpoint()));
        Dialog dialog = new Dialog(link, this, state, connection, false);
        dialogs.add(dialog);
        dialog.inviteClient().open(outcome -> {
            if (outcome.isSuccess()) {
                failures = 0;
                isOpening = false;
                flush();
            } else {
                failedToOpen("INVITE failed: " + outcome.cause(), outcome.retryAfterMillis());
                dialog.end();
            }
        });
    }

    /** Waits twice as long after each failure, up to the time-out, and at least as long as the peer asks. */
    private void failedToOpen(String cause, long retryAfterMillis) {
        isOpening = false;
        if (isClosed) {
            return;
        }
        String before = trouble;
        trouble = cause + (retryAfterMillis == 0 ? "" : waitOf(retryAfterMillis));
        if (Long.bitCount(++failures) == 1 || (!isUp && !trouble.equals(before))) {
            LOG.warn("Network {} cannot be reached (attempt {}): {}", settings.network(), failures, trouble);
        }
        long millis = Math.min(
                FIRST_BACK_OFF_MILLIS << Math.min(failures - 1, 16),
                link.settings().timeoutMillis());
        backOff.start(Math.max(millis, retryAfterMillis), this::flush);
    }

    private static String waitOf(long millis) {
        return ", and it asks us to wait " + millis / 1_000 + " s";
    }
}
