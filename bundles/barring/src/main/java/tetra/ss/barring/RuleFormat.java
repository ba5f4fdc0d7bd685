package tetra.ss.barring;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.NumberRange;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.state.Format;

/** How a party's rules are stored: each once, after a mask of the services that have it. */
final class RuleFormat {
    static final Format<Map<Service, Rule>> FORMAT = Format.of(1, RuleFormat::read, RuleFormat::write);

    private static final List<Service> SERVICES = List.of(Service.SPEECH, Service.DATA, Service.SHORT_DATA);

    private RuleFormat() {}

    private static Map<Service, Rule> read(ByteBuffer in) {
        Map<Service, Rule> rules = new EnumMap<>(Service.class);
        while (in.hasRemaining()) {
            int mask = in.get();
            Rule rule = new Rule(
                    in.get() != 0,
                    list(in, RuleFormat::range),
                    list(in, RuleFormat::range),
                    list(in, from -> Tsi.unpack(from.getLong())),
                    list(in, RuleFormat::numbers),
                    list(in, RuleFormat::numbers));
            for (int bit = 0; bit < SERVICES.size(); bit++) {
                if ((mask >> bit & 1) != 0) {
                    rules.put(SERVICES.get(bit), rule);
                }
            }
        }
        return rules;
    }

    private static void write(DataOutput out, Map<Service, Rule> rules) throws IOException {
        for (Map.Entry<Rule, Set<Service>> entry : Rules.grouped(rules).entrySet()) {
            Rule rule = entry.getKey();
            out.writeByte(entry.getValue().stream()
                    .mapToInt(service -> 1 << SERVICES.indexOf(service))
                    .sum());
            out.writeBoolean(rule.everyone());
            list(out, rule.barred(), RuleFormat::range);
            list(out, rule.except(), RuleFormat::range);
            list(out, rule.closedGroups(), (to, group) -> to.writeLong(group.packed()));
            list(out, rule.numbers(), RuleFormat::numbers);
            list(out, rule.exceptNumbers(), RuleFormat::numbers);
        }
    }

    private static <T> List<T> list(ByteBuffer in, Function<ByteBuffer, T> entry) {
        int count = Byte.toUnsignedInt(in.get());
        if (count <= 1) {
            // Most are, and a rule keeps these without a copy.
            return count == 0 ? List.of() : List.of(entry.apply(in));
        }
        List<T> entries = new ArrayList<>(count);
        while (entries.size() < count) {
            entries.add(entry.apply(in));
        }
        return entries;
    }

    private static <T> void list(DataOutput out, List<T> entries, Format.Writer<T> writer) throws IOException {
        out.writeByte(entries.size());
        for (T entry : entries) {
            writer.write(out, entry);
        }
    }

    private static IdentityRange range(ByteBuffer in) {
        Tsi first = Tsi.unpack(in.getLong());
        return new IdentityRange(first.mni(), first.ssi(), in.getInt());
    }

    private static void range(DataOutput out, IdentityRange range) throws IOException {
        out.writeLong(range.network().tsi(range.first()).packed());
        out.writeInt(range.last());
    }

    private static NumberRange numbers(ByteBuffer in) {
        int length = Byte.toUnsignedInt(in.get());
        byte[] both = new byte[2 * length];
        in.get(both);
        return new NumberRange(new String(both, 0, length, US_ASCII), new String(both, length, length, US_ASCII));
    }

    private static void numbers(DataOutput out, NumberRange range) throws IOException {
        out.writeByte(range.first().length());
        out.writeBytes(range.first() + range.last());
    }
}
