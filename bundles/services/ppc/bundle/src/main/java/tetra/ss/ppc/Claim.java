package tetra.ss.ppc;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.counted;
import static tetra.ss.kit.pdu.Elements.when;

import java.util.List;
import java.util.Optional;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.state.Format;

/**
 * A pre-emption that is under way, kept under the call that it makes room for.
 *
 * @param victims who has been warned; nobody once their time is up
 * @param sites for each site where the call lacks a channel, the calls that had one
 */
record Claim(Need need, List<Victim> victims, List<List<Long>> sites) {
    /** What the call waits for. The order is stored. */
    enum Need {
        /** It is queued. */
        CHANNELS,
        /** It is parked. */
        CALLED_USER,
        /** It runs, and they will come by late entry. */
        MEMBERS
    }

    /** A call that must end or, if a user is given, go on without them. */
    record Victim(long call, Optional<Tsi> user) {}

    private static final Element<Long> LONG = Element.<Long>of(
            "id",
            f -> (long) f.type1(Elements.uint("high", 16), id -> (int) (id >>> 48)) << 48
                    | (long) f.type1(Elements.uint("middle", 24), id -> (int) (id >>> 24) & 0xFFFFFF) << 24
                    | f.type1(Elements.uint("low", 24), id -> (int) (id & 0xFFFFFF)));

    private static final Element<Victim> VICTIM = Element.of(
            "victim",
            f -> new Victim(
                    f.type1(LONG, Victim::call),
                    f.type1(when("user", LONG.map(Tsi::unpack, Tsi::packed)), Victim::user)));

    static final Format<Claim> FORMAT = Format.of(
            1,
            Element.of(
                    "claim",
                    f -> new Claim(
                            f.type1(codes("need", 8, Need.values()), Claim::need),
                            f.type1(listOf("victims", VICTIM), Claim::victims),
                            f.type1(listOf("sites", listOf("holders", LONG)), Claim::sites))));

    Claim with(List<Victim> others) {
        return new Claim(need, others, sites);
    }

    private static <T> Element<List<T>> listOf(String name, Element<T> item) {
        return counted(NumberOf.of(name, 24), item);
    }
}
