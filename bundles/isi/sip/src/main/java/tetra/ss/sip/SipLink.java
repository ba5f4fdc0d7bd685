package tetra.ss.sip;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;

/** The link, as core sees it. Thread-safe. With no peer it has no thread and no port. */
@Component(service = IsiLink.class, configurationPid = "tetra.ss.sip", immediate = true)
@Designate(ocd = SipConfig.class)
public final class SipLink implements IsiLink, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SipLink.class);

    private final IsiInbox inbox;
    private final Mni network;
    private volatile @Nullable Transport transport;
    private boolean isStopped;

    /** Throws {@link IllegalArgumentException} for settings that cannot be used. */
    @Activate
    public SipLink(@Reference IsiInbox inbox, @Reference Directory directory, SipConfig config) {
        this.inbox = inbox;
        network = directory.network();
        run(Settings.of(config));
    }

    @Override
    public Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
        return Optional.ofNullable(transport)
                .flatMap(running -> running.peer(peer))
                .map(known -> known.neighbour().securityClass());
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

    /** Starts afresh with changed settings, or carries on with the old ones if the new cannot be used. */
    @Modified
    public synchronized void configure(SipConfig config) {
        Transport before = transport;
        boolean stopped = false;
        try {
            Settings settings = Settings.of(config);
            stopped = before != null;
            run(settings);
        } catch (IllegalArgumentException e) {
            LOG.error("The SIP link keeps its settings: {}", e.getMessage());
            if (stopped) {
                run(requireNonNull(before).settings());
            }
        }
    }

    @Deactivate
    @Override
    public synchronized void close() {
        Transport running = transport;
        if (running != null && !isStopped) {
            isStopped = true;
            apart(running::close);
        }
    }

    /** The transport that stops stays in place until the next runs, so that its peers never seem unknown meanwhile. */
    private void run(Settings settings) {
        close();
        if (settings.peers().isEmpty()) {
            transport = null;
        } else {
            apart(() -> transport = new Transport(settings, network, inbox, System::nanoTime));
            isStopped = false;
        }
    }

    /** Netty leaves thread-locals behind, which on a framework's thread would keep this bundle's classes for ever. */
    private static void apart(Runnable work) {
        try {
            CompletableFuture.runAsync(work, task -> new Thread(task, "tetra-ss sip control").start())
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
