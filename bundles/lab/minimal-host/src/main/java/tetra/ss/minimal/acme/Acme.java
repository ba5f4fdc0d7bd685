package tetra.ss.minimal.acme;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.UplinkType;
import tetra.ss.codec.identity.Mni;
import tetra.ss.minimal.acme.AcmeSwitch.Radio;
import tetra.ss.minimal.acme.AcmeSwitch.Verdict;

/** The switch, with the subscribers that the conformance suite asks for. {@code acme:uplink} works its radios. */
@Component(
        service = AcmeSwitch.class,
        immediate = true,
        property = {"osgi.command.scope=acme", "osgi.command.function=uplink"})
public final class Acme implements AcmeSwitch, AutoCloseable {
    private static final Set<Integer> USERS = Set.of(1001, 1002, 1003, 1004, 1005, 1006, 9001);
    private static final Map<Integer, List<Integer>> GROUPS = Map.of(2001, List.of(1001, 1002, 1003));
    private static final int WITHOUT_TPI_FOR_DATA = 1005;
    private static final int WITHOUT_SECURITY = 1006;

    private final Loop loop = new Loop();
    private final Calls calls = new Calls(this, loop);
    private volatile BiConsumer<Integer, Bits> air = (radio, pdu) -> {};
    private volatile @Nullable PlugIn plugIn;

    /** Sets who learns what each radio hears. */
    public void listen(BiConsumer<Integer, Bits> receiver) {
        air = receiver;
    }

    /** Takes a PDU from a radio. One that cannot be read is dropped. */
    public void receive(int ssi, Bits pdu) {
        if (!isUser(ssi)) {
            throw new IllegalArgumentException("there is no radio " + ssi);
        }
        Radio from = new Radio(ssi, ssi != WITHOUT_SECURITY, ssi != WITHOUT_SECURITY);
        int typeBits = UplinkType.TABLE.width();
        loop.post(() -> {
            PlugIn present = plugIn;
            if (pdu.length() < typeBits || pdu.uint(0, typeBits) != UplinkType.U_FACILITY.code()) {
                calls.receive(from, pdu);
            } else if (present != null) {
                loop.after(present.facility(from, pdu), answered -> {});
            }
        });
    }

    /** Waits until the switch has nothing left to do. */
    public void settle() {
        loop.settle();
    }

    /** Has a radio send a PDU, and returns a line {@code down SSI BITS} for each PDU that was heard. */
    public String uplink(int ssi, String bits) {
        List<String> lines = new CopyOnWriteArrayList<>();
        listen((radio, pdu) -> lines.add("down " + radio + " " + pdu));
        receive(ssi, Bits.parse(bits));
        settle();
        listen((radio, pdu) -> {});
        return String.join("\n", lines);
    }

    @Override
    public Mni network() {
        return new Mni(901, 1);
    }

    @Override
    public boolean isUser(int ssi) {
        return USERS.contains(ssi);
    }

    @Override
    public boolean isGroup(int ssi) {
        return GROUPS.containsKey(ssi);
    }

    @Override
    public boolean isMember(int user, int group) {
        return isGroup(group) && usersOf(group).contains(user);
    }

    @Override
    public boolean hasTpi(int ssi, boolean speech) {
        return (isUser(ssi) || isGroup(ssi)) && (speech || ssi != WITHOUT_TPI_FOR_DATA);
    }

    @Override
    public void transmit(int ssi, Bits pdu) {
        loop.post(() -> usersOf(ssi).forEach(user -> air.accept(user, pdu)));
    }

    @Override
    public void plug(@Nullable PlugIn next) {
        plugIn = next;
    }

    @Deactivate
    @Override
    public void close() {
        loop.close();
    }

    List<Integer> usersOf(int ssi) {
        return isUser(ssi) ? List.of(ssi) : GROUPS.getOrDefault(ssi, List.of());
    }

    CompletionStage<Verdict> ask(Step step) {
        PlugIn present = plugIn;
        return present == null ? completedFuture(Verdict.NONE) : present.before(step);
    }
}
