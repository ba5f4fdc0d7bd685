package tetra.ss.api.isi;

import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * The switch's own ANF-ISIIC, ANF-ISIGC and ANF-ISIMM. A host registers one if its calls or users cross networks. Core
 * calls it on its own thread, so it must not block.
 *
 * <p>Each network that a call reaches reports the call's events to its own core, from the set-up on, and carries the
 * additions for users abroad to them.
 *
 * <p>Send the APDUs of one call in the order given. If a method throws, core counts the fault and takes the APDU as not
 * sent.
 */
@ConsumerType
public interface IsiHost {
    /**
     * Sends an APDU on a call's connection to a network: in the message whose event is being decided, or else alone.
     *
     * @return false if the call does not and will not reach that network
     */
    boolean sendInCall(long call, Mni peer, byte[] apdu);

    /** Learns that a migrated user's profiles have changed, and should be exported to the visited network again. */
    void profilesChanged(Tsi user);

    /** Likewise for a group that is attached in other networks. A switch that carries no group profiles ignores it. */
    default void groupProfilesChanged(Tsi group) {}
}
