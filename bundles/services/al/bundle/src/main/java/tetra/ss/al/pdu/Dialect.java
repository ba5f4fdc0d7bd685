package tetra.ss.al.pdu;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.Printable;

/** One way of putting {@link AlMessage}s on the air. Immutable. */
public final class Dialect implements PduLayouts {
    /** The setting's value for SS type 21. */
    public static final String CURRENT = "current";

    /** The setting's value for SS type 1, which EN 300 392-9 later gave to Call Identification. */
    public static final String DRAFT = "draft-1996";

    private record Read(AlMessage message, Dialect dialect) implements SsMessage {
        @Override
        public SsPdu encode() {
            return dialect.encode(message).orElseThrow();
        }
    }

    private final boolean draft;
    private final boolean provisionalPdus;
    private final SsType type;
    private final int codeWidth;
    private final List<Form<?>> forms;
    private final List<SsLayout> layouts;

    /** Makes a dialect by its name; without provisional PDUs, it neither reads nor writes them. */
    public Dialect(String name, boolean provisionalPdus) {
        if (!name.equals(CURRENT) && !name.equals(DRAFT)) {
            throw new IllegalArgumentException(Printable.excerpt(name) + " is not " + CURRENT + " or " + DRAFT);
        }
        this.provisionalPdus = provisionalPdus;
        draft = name.equals(DRAFT);
        type = draft ? SsType.of(1) : SsType.AL;
        codeWidth = draft ? 4 : SsPdu.PDU_TYPE_WIDTH;
        forms = (draft ? DraftForms.ALL : CurrentForms.ALL)
                .stream()
                        .filter(form -> provisionalPdus || form.source() == Form.Source.STANDARD)
                        .toList();
        layouts = forms.stream().map(this::layoutOf).toList();
    }

    public SsType type() {
        return type;
    }

    public boolean hasProvisionalPdus() {
        return provisionalPdus;
    }

    /** Returns how many parties an interrogation or its answer can list. */
    public int mostListed() {
        return draft ? DraftForms.MOST_LISTED : Repeated.MAX_LIST;
    }

    /** Returns the PDU with which a user asks the called party to listen. */
    public AlMessage askingToBeHeard(Address self) {
        return draft ? new AlMessage.Invoke(Optional.of(self), Optional.empty()) : new AlMessage.InvokeSelf();
    }

    @Override
    public List<SsLayout> layouts() {
        return layouts;
    }

    /** Returns the kind of message that a PDU is, or would be if it were whole. */
    public Optional<Class<? extends AlMessage>> kindOf(SsPdu pdu, Direction direction) {
        return find(pdu, direction)
                .map(layout -> forms.get(layouts.indexOf(layout)).message());
    }

    /** Reads a PDU; empty if this dialect has none such. Throws {@link DecodeException} if it is damaged. */
    public Optional<AlMessage> decode(SsPdu pdu, Direction direction) {
        return find(pdu, direction).map(layout -> ((Read) layout.decode(pdu)).message());
    }

    /** Returns the addresses that can still be read from a damaged request, in order. */
    public List<Address> salvage(SsPdu pdu) {
        boolean interrogation = kindOf(pdu, Direction.UP).equals(Optional.of(AlMessage.Interrogate.class));
        List<Address> found = new ArrayList<>();
        PduReader in = new BitReader("AL", pdu.bits());
        try {
            in.reserved(SsType.WIDTH + codeWidth + (interrogation ? 4 : 0));
            int most = interrogation ? mostListed() : draft ? 1 : 0;
            while (found.size() < most) {
                found.add(Address.read(in, Parties.PARTY));
            }
        } catch (DecodeException expected) {
            // Those before the damage will do.
        }
        return found;
    }

    /** Writes a message; empty if it may not go on the air. */
    public Optional<SsPdu> encode(AlMessage message) {
        for (Form<?> form : forms) {
            if (form.message().isInstance(message)) {
                BitWriter out = new BitWriter().uint(type.code(), SsType.WIDTH).uint(form.code(), codeWidth);
                form.write(out, message);
                return Optional.of(new SsPdu(out.toBits()));
            }
        }
        return Optional.empty();
    }

    private SsLayout layoutOf(Form<?> form) {
        return new SsLayout(
                (draft ? "AL-1996 " : "AL ") + form.name(),
                type,
                form.code(),
                codeWidth,
                Set.of(form.direction()),
                form.source() == Form.Source.PROVISIONAL,
                in -> new Read(form.reader().apply(in), this));
    }
}
