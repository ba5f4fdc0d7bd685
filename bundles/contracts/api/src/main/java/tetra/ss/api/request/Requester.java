package tetra.ss.api.request;

import static java.util.Objects.requireNonNull;

import tetra.ss.codec.identity.Tsi;

/**
 * The user behind a request, and how well the switch knows that it is them (EN 300 392-9, 13.2). Immutable.
 *
 * @param identity the user
 * @param securityClass the class of the cell that the request came through
 * @param authentication whether the switch has authenticated the user
 */
public record Requester(Tsi identity, SecurityClass securityClass, Authentication authentication) {
    /** The security classes of EN 300 392-7. */
    public enum SecurityClass {
        CLASS_1,
        CLASS_2,
        CLASS_3
    }

    /** Whether a user has proved their identity. */
    public enum Authentication {
        AUTHENTICATED,
        NOT_AUTHENTICATED
    }

    public Requester {
        requireNonNull(identity, "identity");
        requireNonNull(securityClass, "securityClass");
        requireNonNull(authentication, "authentication");
    }

    /** Returns a user whom the calling system has authenticated, such as a dispatcher who has logged in. */
    public static Requester trusted(Tsi identity) {
        return new Requester(identity, SecurityClass.CLASS_3, Authentication.AUTHENTICATED);
    }
}
