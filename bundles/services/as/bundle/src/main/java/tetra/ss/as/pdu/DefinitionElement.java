package tetra.ss.as.pdu;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import tetra.ss.as.api.Definition;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;

/**
 * A selected area definition behind its length indicator: an area, then its important users. Length 0 is no definition.
 *
 * @param isDefined true with an empty definition where that is too long for the air
 */
public record DefinitionElement(boolean isDefined, Optional<Definition> definition) {
    public static final DefinitionElement NONE = new DefinitionElement(false, Optional.empty());

    public static final DefinitionElement NOT_SHOWN = new DefinitionElement(true, Optional.empty());
    private static final int LENGTH_WIDTH = 11;
    private static final int USERS_WIDTH = 7;

    /** Leaves room in one D-FACILITY for the other fields of any PDU. */
    private static final int MAX_BITS = 1_800;

    /** Returns the element that tells a radio of a definition, or that there is none. */
    public static DefinitionElement showing(Optional<Definition> definition) {
        if (definition.isEmpty()) {
            return NONE;
        }
        DefinitionElement whole = new DefinitionElement(true, definition);
        return AreaElement.canHold(definition.get().area()) && whole.contents().length() <= MAX_BITS
                ? whole
                : NOT_SHOWN;
    }

    /** Splits items, in order, into the fewest runs that each fit one PDU. There is always at least one run. */
    public static <T> List<List<T>> pages(List<T> items, Function<T, DefinitionElement> element) {
        int itemOverhead = LENGTH_WIDTH + 2 * Byte.SIZE;
        List<List<T>> pages = new ArrayList<>();
        List<T> page = new ArrayList<>();
        int used = 0;
        for (T item : items) {
            int bits = itemOverhead + element.apply(item).contents().length();
            if (!page.isEmpty() && (page.size() == Repeated.MAX_LIST || used + bits > MAX_BITS)) {
                pages.add(page);
                page = new ArrayList<>();
                used = 0;
            }
            page.add(item);
            used += bits;
        }
        pages.add(page);
        return pages;
    }

    static DefinitionElement read(PduReader in) {
        int length = in.uint("definition_length", LENGTH_WIDTH);
        if (length == 0) {
            return NONE;
        }
        DefinitionElement element =
                new DefinitionElement(true, AreaElement.read(in).map(area -> new Definition(area, importantUsers(in))));
        if (element.contents().length() != length) {
            throw in.invalid(
                    "definition_length",
                    "is " + length + ", but the definition has "
                            + element.contents().length() + " bits");
        }
        return element;
    }

    void write(BitWriter out) {
        out.sized(contents(), LENGTH_WIDTH);
    }

    private static Set<Tsi> importantUsers(PduReader in) {
        int count = in.count("number_of_important_users", USERS_WIDTH, "important_users");
        return Set.copyOf(in.list("important_users", count, DefinitionElement::user));
    }

    private static Tsi user(PduReader in) {
        int ssi = in.uint("ssi", Ssi.WIDTH);
        return Mni.read(in, "extension", "").tsi(ssi);
    }

    private Bits contents() {
        BitWriter out = new BitWriter();
        if (definition.isPresent()) {
            Set<Tsi> users = definition.get().importantUsers();
            AreaElement.write(out, definition.get().area()).uint(users.size(), USERS_WIDTH);
            users.forEach(user -> user.mni().write(out.uint(user.ssi(), Ssi.WIDTH)));
        } else if (isDefined) {
            AreaElement.writeNotShown(out);
        }
        return out.toBits();
    }
}
