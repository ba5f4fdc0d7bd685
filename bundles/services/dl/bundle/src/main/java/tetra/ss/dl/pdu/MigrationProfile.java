package tetra.ss.dl.pdu;

import static tetra.ss.kit.pdu.Elements.when;

import java.util.ArrayList;
import java.util.List;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.dl.api.Activation;
import tetra.ss.dl.api.Watch;
import tetra.ss.kit.pdu.Element;

/**
 * The provisional profile of a migrating user, and its acknowledgement: the SS type and a list of watches. Those with a
 * parameter that release 0.1.0 lacks follow in a second list, which that release ignores and so does not misread.
 */
public final class MigrationProfile {
    /** One watch, and who set it. */
    public record Entry(Tsi activator, Activation activation) {
        boolean isPlain() {
            return activation.equals(Activation.of(activation.watch()));
        }
    }

    public static final Element<List<Entry>> ELEMENT =
            new Element<>("DL profile", MigrationProfile::read, MigrationProfile::write);

    private static final int COUNT_WIDTH = 16;

    private static final Element<Tsi> USER = new Element<>(
            "user",
            in -> {
                int ssi = in.uint("user_ssi", Ssi.WIDTH);
                return Mni.read(in, "user_extension", "").tsi(ssi);
            },
            (out, user) -> user.mni().write(out.uint(user.ssi(), Ssi.WIDTH)));

    private static final Element<Watch> WATCH = Element.of(
            "watch", f -> f.type1(DlElements.options(f.type1(DlElements.SERVICES, Watch::traffic)), same -> same));

    private static final Element<Entry> PLAIN = Element.of(
            "plain",
            f -> new Entry(
                    f.type1(USER, Entry::activator),
                    Activation.of(f.type1(WATCH, entry -> entry.activation().watch()))));

    private static final Element<Activation> ACTIVATION = Element.of(
            "activation",
            f -> new Activation(
                    f.type1(WATCH, Activation::watch),
                    f.type1(when("other_monitor", USER), Activation::monitor),
                    f.type1(DlElements.ACCESS_PRIORITY, Activation::priority),
                    f.type1(when("one_service", DlElements.BASIC_SERVICE), Activation::basicService)));

    private static final Element<Entry> FULL =
            Element.of("full", f -> new Entry(f.type1(USER, Entry::activator), f.type1(ACTIVATION, Entry::activation)));

    private MigrationProfile() {}

    private static List<Entry> read(PduReader in) {
        in.reserved(SsType.WIDTH);
        List<Entry> entries = new ArrayList<>(in.list("watches", in.uint("count", COUNT_WIDTH), PLAIN.reader()));
        if (!in.isAtEnd() && in.flag("more")) {
            entries.addAll(in.list("further_watches", in.uint("further_count", COUNT_WIDTH), FULL.reader()));
        }
        return entries;
    }

    private static void write(BitWriter out, List<Entry> entries) {
        List<Entry> full = entries.stream().filter(entry -> !entry.isPlain()).toList();
        out.uint(SsType.DL.code(), SsType.WIDTH).uint(entries.size() - full.size(), COUNT_WIDTH);
        entries.stream().filter(Entry::isPlain).forEach(entry -> PLAIN.write(out, entry));
        if (!full.isEmpty()) {
            out.flag(true).uint(full.size(), COUNT_WIDTH);
            full.forEach(entry -> FULL.write(out, entry));
        }
    }
}
