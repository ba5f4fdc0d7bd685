package tetra.ss.codec.cmce;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.ss.ExternalNumber;

/** A CMCE PDU, from its PDU type on. Immutable. */
@ProviderType
public sealed interface CmcePdu permits UplinkPdu, DownlinkPdu {
    /** Returns the PDU type, whose {@code toString} is the PDU's name. */
    Coded type();

    Extras extras();

    /** Returns the bits, in the strict form of annex E, whatever was tolerated when the PDU was read. */
    Bits encode();

    default Optional<ExternalNumber> externalNumber() {
        return extras().externalNumber();
    }
}
