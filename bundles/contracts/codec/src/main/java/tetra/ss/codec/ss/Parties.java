package tetra.ss.codec.ss;

import java.util.Optional;
import java.util.function.Consumer;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;

/**
 * The list or range of addresses that opens a management PDU, and the mask of its answer (EN 300 392-9, 8.3).
 * Thread-safe; reading fails as {@link PduReader} does.
 */
public final class Parties {
    /** The name of the list. */
    public static final String FIELD = "parties";

    /** The prefix of each address's fields. */
    public static final String PARTY = "party";

    private Parties() {}

    /** Reads a request's addresses, which may be short numbers. */
    public static Repeated<Address> read(PduReader in) {
        return Repeated.read(in, FIELD, item -> Address.read(item, PARTY));
    }

    /** Reads an answer's addresses, which may not. */
    public static Repeated<Address> readAnswered(PduReader in) {
        return Repeated.read(in, FIELD, item -> Address.readIdentity(item, PARTY));
    }

    /**
     * Reads as many addresses as a damaged request still yields, for its refusal to repeat.
     *
     * @param rest reads whatever follows the address in each repeated set
     */
    public static Repeated<Address> salvage(PduReader in, Consumer<PduReader> rest) {
        return Repeated.salvage(in, FIELD, item -> Address.read(item, PARTY), rest);
    }

    public static void write(BitWriter out, Repeated<Address> parties) {
        parties.write(out, (to, address) -> address.write(to));
    }

    /** Returns how many identities a list or range names; none for a range that is not of rising SSIs. */
    public static int count(Repeated<Address> parties) {
        if (!parties.isRange()) {
            return parties.elements().size();
        }
        int low = ssiOf(parties.elements().get(0));
        int high = ssiOf(parties.elements().get(1));
        return low < 0 || high < low ? 0 : high - low + 1;
    }

    /** Reads "multiple user mask present" and, if so, a mask of that many entries. */
    public static Optional<Mask> readMask(PduReader in, int entries) {
        return in.optional(true, "mask", from -> Mask.read(from, entries));
    }

    public static void writeMask(BitWriter out, Optional<Mask> mask) {
        out.optional(mask, (to, present) -> present.write(to));
    }

    /** Returns how many entries an answer concerns, refusing a mask of the wrong size. */
    public static int selected(int entries, Optional<Mask> mask) {
        if (mask.isPresent() && mask.get().size() != entries) {
            throw new IllegalArgumentException(
                    "the mask has " + mask.get().size() + " bits for " + entries + " entries");
        }
        return mask.map(present -> present.selected().size()).orElse(entries);
    }

    private static int ssiOf(Address address) {
        if (address instanceof Tsi tsi) {
            return tsi.ssi();
        }
        return address instanceof Ssi ssi ? ssi.value() : -1;
    }
}
