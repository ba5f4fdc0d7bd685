package tetra.ss.api.grant;

import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.identity.Tsi;

/**
 * Tells whether a user has held {@code dl.listen} without a break, so that a new grant cannot revive a watch whose
 * grant was withdrawn. Grants that overlap in time leave no break. It belongs to core's thread, sees
 * changes of grants in their order, and does not fail.
 *
 * <p>Core records a break in the commit of the grant that ends it, so the answer survives a restart and does not need
 * the service to be there. It forgets the breaks once the service has {@linkplain #swept swept}.
 */
@ProviderType
public interface GrantContinuity {
    /** The mark that lies before every break that core remembers. */
    long EARLIEST = 0;

    /** Returns a mark for the present moment. It may be stored. */
    long mark();

    /** Tells whether the user holds a grant over the target now, and has held one ever since the mark. */
    boolean heldSince(long mark, Tsi holder, Tsi target);

    /** Returns a number that changes whenever such a grant is revoked or runs out. */
    long withdrawals();

    /**
     * Says that nothing stored rests on a withdrawn grant any more. It has no effect if another was withdrawn meanwhile.
     *
     * @param withdrawals what {@link #withdrawals} gave before the service began to look
     */
    void swept(long withdrawals);
}
