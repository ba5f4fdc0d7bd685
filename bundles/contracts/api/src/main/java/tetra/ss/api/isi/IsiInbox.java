package tetra.ss.api.isi;

import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.identity.Mni;

/**
 * Core, as links see it. Thread-safe; every method returns at once, and APDUs are handled in the order given.
 *
 * <p>The caller must have identified the peer. Each stage completes, on core's thread, when core has taken the APDU, and fails
 * with {@link RefusedException} if core is overloaded, or has just started and has no {@link IsiEntity} yet. Later,
 * with none, core rejects each Invoke as an unknown operation (EN 300 392-9, 11.1.3).
 */
@ProviderType
public interface IsiInbox {
    /** Takes an APDU from a call independent signalling connection. */
    CompletionStage<Void> receive(Mni peer, byte[] apdu);

    /**
     * Takes an APDU from a call's own connection. Give it before reporting the event of the message that carried it,
     * the call's set-up included.
     *
     * @param call this switch's id for the call
     */
    CompletionStage<Void> receiveInCall(long call, Mni peer, byte[] apdu);
}
