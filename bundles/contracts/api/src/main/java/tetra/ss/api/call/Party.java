package tetra.ss.api.call;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;

/**
 * One end of a call: a user, a group, or an external subscriber behind a gateway. Immutable.
 *
 * @param identity the user or group, or the gateway
 * @param presentation whether others may be told who this is; the switch resolves CLIR into this
 * @param externalNumber the number behind a gateway, or an MS-ISDN
 * @param externalName the name that the external network gave
 */
public record Party(
        Tsi identity,
        Presentation presentation,
        Optional<ExternalNumber> externalNumber,
        Optional<String> externalName) {
    /** The outcome of Calling Line Identification Restriction. */
    public enum Presentation {
        ALLOWED,
        RESTRICTED
    }

    public Party {
        requireNonNull(identity, "identity");
        requireNonNull(presentation, "presentation");
        requireNonNull(externalNumber, "externalNumber");
        requireNonNull(externalName, "externalName");
    }

    /** Returns a TETRA user or group whose identity may be shown. */
    public static Party of(Tsi identity) {
        return new Party(identity, Presentation.ALLOWED, Optional.empty(), Optional.empty());
    }

    /** Returns the called party of a short number that the switch cannot translate: SSI 0, which no directory may know. */
    public static Party nobody(Mni network) {
        return of(network.tsi(0));
    }

    /** Returns this party with CLIR invoked. */
    public Party restricted() {
        return new Party(identity, Presentation.RESTRICTED, externalNumber, externalName);
    }

    /** Tells whether another is the same user, however presented. Two external subscribers may share a gateway. */
    public boolean isSameAs(Party other) {
        return identity.equals(other.identity) && externalNumber.equals(other.externalNumber);
    }

    /** Tells whether CLIR is invoked. */
    public boolean isRestricted() {
        return presentation == Presentation.RESTRICTED;
    }
}
