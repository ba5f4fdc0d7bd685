package tetra.ss.sip;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.operations.CertificateSource;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;

/** The link, as core sees it. Thread-safe. With no peer it has no thread and no port. */
public final class SipLink implements IsiLink, ProblemSource, CertificateSource, AutoCloseable {
    private final IsiInbox inbox;
    private final Mni network;
    private final Clock clock;
    private volatile @Nullable Transport transport;
    private volatile @Nullable Problem lostPort;
    private boolean isStopped;

    /** Throws {@link IllegalArgumentException} for settings that cannot be used. */
    public SipLink(IsiInbox inbox, Directory directory, SipConfig config) {
        this(inbox, directory.network(), Clock.systemUTC());
        configure(config);
    }

    /** Makes a link that has no peer yet. */
    SipLink(IsiInbox inbox, Mni network, Clock clock) {
        this.inbox = inbox;
        this.network = network;
        this.clock = clock;
    }

    @Override
    public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
        return Optional.ofNullable(transport)
                .flatMap(running -> running.peer(peer))
                .map(known -> known.settings().securityClass());
    }

    @Override
    public CompletionStage<Void> send(Mni peer, byte[] apdu) {
        Transport running = transport;
        Peer known = running == null ? null : running.peer(peer).orElse(null);
        return running == null || known == null
                ? failedFuture(new IOException("network " + peer + " is not a peer"))
                : running.send(known, apdu.clone());
    }

    @Override
    public List<PeerInfo> peers() {
        Transport running = transport;
        return running == null ? List.of() : running.peers();
    }

    @Override
    public List<Problem> problems() {
        List<Problem> problems = new ArrayList<>();
        Optional.ofNullable(lostPort).ifPresent(problems::add);
        Optional.ofNullable(transport)
                .ifPresent(running -> problems.addAll(CertificateDates.problems(running.settings(), clock.instant())));
        return problems;
    }

    @Override
    public List<Expiry> certificates() {
        Transport running = transport;
        return running == null ? List.of() : CertificateDates.expiries(running.settings());
    }

    /**
     * Starts afresh with other settings.
     *
     * @throws IllegalArgumentException if they cannot be used. The link then runs as before, with the key that it has in memory.
     */
    synchronized void configure(SipConfig config) {
        Settings settings = Settings.of(config);
        onOwnThread(() -> {
            Optional<Tls> tls = settings.credentials()
                    .map(own -> new Tls(own, settings.peers().values(), clock));
            Transport before = transport;
            try {
                run(settings, tls);
            } catch (IllegalArgumentException e) {
                if (before != null) {
                    resume(before);
                }
                throw e;
            }
        });
    }

    @Override
    public synchronized void close() {
        onOwnThread(this::stop);
    }

    /** The transport that stops stays in place until the next runs, so that its peers never seem unknown meanwhile. */
    private void run(Settings settings, Optional<Tls> tls) {
        stop();
        transport = settings.peers().isEmpty() ? null : new Transport(settings, tls, network, inbox, clock);
        isStopped = false;
        lostPort = null;
    }

    private void resume(Transport before) {
        try {
            run(before.settings(), before.tls());
        } catch (IllegalArgumentException e) {
            lostPort = Problem.critical(
                    "the SIP link has stopped: " + e.getMessage(),
                    "Free the port or change sip.listen, and save the settings again");
        }
    }

    private void stop() {
        Transport running = transport;
        if (running != null && !isStopped) {
            isStopped = true;
            running.close();
        }
    }

    /** Netty leaves thread-locals behind, which on a framework's thread would keep this bundle's classes for ever. */
    private static void onOwnThread(Runnable work) {
        try {
            CompletableFuture.runAsync(work, task -> new Thread(task, "tetra-ss sip control").start())
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
