package tetra.ss.kit.pdu;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.text.MnemonicName;

/** The elements of EN 300 392-9 clause 8, and ways to combine elements. */
public final class Elements {
    /** A request's list or range of addresses, which may be short numbers (8.3.1). */
    public static final Element<Repeated<Address>> PARTIES = repeated(Parties.FIELD, address(Parties.PARTY));

    /** An answer's, which may not. */
    public static final Element<Repeated<Address>> ANSWERED_PARTIES = repeated(Parties.FIELD, identity(Parties.PARTY));

    public static final Element<MnemonicName> MNEMONIC_NAME =
            new Element<>("mnemonic", MnemonicName::read, (out, name) -> name.write(out));

    public static final Element<ExternalNumber> EXTERNAL_NUMBER =
            new Element<>(ExternalNumber.FIELD, ExternalNumber::read, (out, number) -> number.write(out));

    public static final Element<DemandPriority> DEMAND_PRIORITY = code(DemandPriority.FIELD, DemandPriority.TABLE);

    private Elements() {}

    public static Element<Boolean> flag(String name) {
        return new Element<>(name, in -> in.flag(name), BitWriter::flag);
    }

    public static Element<Integer> uint(String name, int width) {
        return new Element<>(name, in -> in.uint(name, width), (out, value) -> out.uint(value, width));
    }

    /** A field that has one value only. */
    public static Element<Empty> constant(String name, int width, int value) {
        return new Element<>(
                name,
                in -> {
                    if (in.uint(name, width) != value) {
                        throw in.invalid(name, "must be " + value);
                    }
                    return Empty.VALUE;
                },
                (out, nothing) -> out.uint(value, width));
    }

    public static <E extends Enum<E> & Coded> Element<E> code(String name, CodeTable<E> table) {
        return new Element<>(name, in -> in.code(name, table), (out, value) -> out.code(value, table));
    }

    /** A table of code points, from 0 on. A null is a reserved one, and so are those after the last. */
    @SafeVarargs
    public static <T> Element<T> codes(String name, int width, @Nullable T... byCode) {
        List<@Nullable T> values = Arrays.asList(byCode.clone());
        return new Element<>(
                name,
                in -> {
                    int code = in.uint(name, width);
                    T value = code < values.size() ? values.get(code) : null;
                    if (value == null) {
                        throw in.invalid(name, "value " + code + " is reserved");
                    }
                    return in.meaning(value);
                },
                (out, value) -> {
                    int code = values.indexOf(value);
                    if (code < 0) {
                        throw new IllegalArgumentException(name + " has no code for " + value);
                    }
                    out.uint(code, width);
                });
    }

    /** An address type, then a short number, an SSI or a TSI (8.4.1). */
    public static Element<Address> address(String name) {
        return new Element<>(name, in -> Address.read(in, name), (out, address) -> address.write(out));
    }

    /** An address that cannot be a short number. */
    public static Element<Address> identity(String name) {
        return new Element<>(name, in -> Address.readIdentity(in, name), (out, address) -> {
            if (address instanceof ShortNumber) {
                throw new IllegalArgumentException(name + " cannot be a short number");
            }
            address.write(out);
        });
    }

    /** An SSI, then a flag and, if that is set, the address extension. */
    public static Element<Address> flaggedIdentity(String name) {
        return new Element<>(name, in -> Address.readFlagged(in, name), (out, address) -> address.writeFlagged(out));
    }

    /** A bare SSI. Use this for it and never {@link #uint}, so that traces know whom the PDU names. */
    public static Element<Ssi> ssi(String name) {
        return new Element<>(
                name,
                in -> in.meaning(new Ssi(in.uint(name, Ssi.WIDTH))),
                (out, ssi) -> out.uint(ssi.value(), Ssi.WIDTH));
    }

    /** A range type, then a list or the two bounds of a range (8.3.1). */
    public static <T> Element<Repeated<T>> repeated(String name, Element<T> item) {
        return new Element<>(
                name, in -> Repeated.read(in, name, item.reader()), (out, items) -> items.write(out, item.writer()));
    }

    /** Reads as many items of a {@link #repeated} element as a damaged PDU still has, for its refusal to repeat. */
    public static <T> List<T> salvage(PduReader in, Element<T> item) {
        return Repeated.salvage(in, item.name(), item.reader(), rest -> {}).elements();
    }

    /** A number, then that many items (8.3.3). */
    public static <T> Element<List<T>> counted(NumberOf count, Element<T> item) {
        return new Element<>(
                count.listField(),
                in -> count.read(in, item.reader()),
                (out, items) -> count.write(out, items, item.writer()));
    }

    /** Items whose number follows from earlier fields. */
    public static <T> Element<List<T>> list(String name, int size, Element<T> item) {
        return new Element<>(name, in -> in.list(name, size, item.reader()), (out, items) -> {
            if (items.size() != size) {
                throw new IllegalArgumentException(name + " must have " + size + " items, not " + items.size());
            }
            items.forEach(each -> item.write(out, each));
        });
    }

    /** "Multiple user mask present", then a mask over so many entries (8.3.2). */
    public static Element<Optional<Mask>> mask(int entries) {
        return new Element<>("mask", in -> Parties.readMask(in, entries), (out, mask) -> {
            Parties.selected(entries, mask);
            Parties.writeMask(out, mask);
        });
    }

    /** A flag, then an element if the flag is set. */
    public static <T> Element<Optional<T>> when(String flag, Element<T> element) {
        return flagged(flag, true, element);
    }

    /** A flag, then an element if the flag is clear. */
    public static <T> Element<Optional<T>> unless(String flag, Element<T> element) {
        return flagged(flag, false, element);
    }

    private static <T> Element<Optional<T>> flagged(String flag, boolean follows, Element<T> element) {
        return new Element<>(
                flag,
                in -> in.flag(flag) == follows ? Optional.of(element.read(in)) : Optional.empty(),
                (out, value) -> {
                    out.flag(value.isPresent() == follows);
                    value.ifPresent(present -> element.write(out, present));
                });
    }
}
