package tetra.ss.api.service;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/**
 * The identities that a request's list or range names. Use it on one thread at a time. {@link #answer} throws what
 * the layout throws, and {@link IllegalArgumentException} if the outcomes do not match the identities.
 */
@ProviderType
public interface Selection {
    /** Returns the identities in the order asked, without short numbers that stand for nobody. */
    List<Tsi> identities();

    /**
     * Makes one answer for each distinct outcome, with a mask where it concerns only some of the identities (EN 300
     * 392-9, 8.3.2). An answer that would not fit a D-FACILITY is split over parts of the list or range.
     *
     * @param outcomes one for each of {@link #identities}, compared by {@code equals}
     * @param unknown the outcome of short numbers that stand for nobody; no answer can list one, so theirs lists nobody
     */
    <O> List<SsPdu> answer(List<O> outcomes, O unknown, Acknowledgement<Address, O> layout);
}
