package tetra.ss.api.isi;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;

/**
 * Carries call unrelated APDUs to other networks, and gives those that arrive to {@link IsiInbox}. Register one to use
 * a PSS1 or SIP stack of your own; core asks each link in turn whether it reaches a network. It keeps the order of the
 * APDUs for one peer. If a method throws, core counts the fault and takes the APDU as not sent.
 *
 * <p>Core calls it on its own thread, so it must not block. A link need not repeat anything: core does.
 */
@ConsumerType
public interface IsiLink {
    /** Returns the security class of a network that this link is set up to reach; empty for any other. */
    Optional<Requester.SecurityClass> securityClassOf(Mni peer);

    /**
     * Sends an APDU, after those given earlier.
     *
     * @return completes when the peer has taken it; fails, within a bounded time, if that is not known
     */
    CompletionStage<Void> send(Mni peer, byte[] apdu);

    /** Returns the networks that this link is set up to reach, and how each stands. Called on any thread. */
    default List<PeerInfo> peers() {
        return List.of();
    }
}
