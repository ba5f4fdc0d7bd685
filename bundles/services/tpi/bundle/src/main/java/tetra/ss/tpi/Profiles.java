package tetra.ss.tpi;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.ActivationState;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.pdu.TpiLayouts;

/** Names and activations as the store holds them, for users at home and visitors alike. Readable from any thread. */
@StateFormats(owner = "tpi", reads = Profiles.FORMAT, writes = Profiles.FORMAT)
final class Profiles {
    static final int FORMAT = 1;

    /** The coding scheme, the length in bits, and the characters. */
    private static final Format<MnemonicName> NAME = Format.of(FORMAT, Profiles::readName, (out, name) -> {
        out.write(name.scheme());
        out.write(name.characters().length());
        out.write(name.characters().toBytes());
    });

    /** Bit 0 sends the name, and bit 1 the priority. */
    private static final Format<Delivery> ACTIVATION = Format.of(
            FORMAT,
            in -> {
                int options = in.get();
                return Delivery.activated((options & 1) != 0, (options & 2) != 0);
            },
            (out, delivery) -> out.write((delivery.sendsName() ? 1 : 0) | (delivery.sendsPriority() ? 2 : 0)));

    final StoredTable<MnemonicName> names;
    final StoredTable<Delivery> activations;
    private final Directory directory;

    Profiles(Kit kit) {
        directory = kit.context().directory();
        names = kit.perParty("names", NAME).requiring(name -> name.flaw().isEmpty());
        activations = kit.table("activations", ACTIVATION)
                .restored(key -> Optional.of(Tsi.unpack(key >>> 1)))
                .shown((key, delivery) -> (key % 2 == 0 ? "speech" : "data") + " with "
                        + delivery.name().toLowerCase(Locale.ROOT).replace('_', ' '));
    }

    Result.Profile of(Tsi party) {
        ActivationState state = new ActivationState(delivery(party, Traffic.SPEECH), delivery(party, Traffic.DATA));
        return new Result.Profile(party, name(party), state);
    }

    MnemonicName name(Tsi user) {
        return names.get(user).orElse(MnemonicName.NONE);
    }

    /** Returns what a party is told, or empty if it does not subscribe. */
    Optional<Delivery> delivery(Tsi party, Traffic traffic) {
        return directory.subscribes(party, SsType.TPI, traffic)
                ? Optional.of(activations.get(key(party, traffic)).orElse(Delivery.NOTHING))
                : Optional.empty();
    }

    /** A short number may invoke the service for its caller, for one call. */
    Delivery delivery(Tsi party, Call call) {
        Set<CallOption> asked = call.options();
        if (asked.contains(CallOption.INVOKE_TPI) && party.equals(call.caller().identity())) {
            return Delivery.activated(
                    asked.contains(CallOption.INVOKE_TPI_NAME), asked.contains(CallOption.INVOKE_TPI_PRIORITY));
        }
        Traffic traffic = Traffic.of(call.service());
        Delivery set = activations.get(key(party, traffic)).orElse(Delivery.NOTHING);
        return set.isActivated() && directory.subscribes(party, SsType.TPI, traffic) ? set : Delivery.NOTHING;
    }

    /** Says why a party would be shown no name in speech calls, or others none of its own. */
    List<String> remarks(Tsi party) {
        List<String> remarks = new ArrayList<>();
        boolean isUser = directory.kindOf(party) == Directory.Kind.USER;
        String who =
                isUser ? "it is shown no name in individual calls: " : "its members are shown no name in its calls: ";
        whyNoName(party).ifPresent(cause -> remarks.add(who + cause));
        directory.groupsOf(party).orElse(Set.of()).stream()
                .sorted()
                .forEach(group -> whyNoName(group)
                        .ifPresent(cause ->
                                remarks.add("it is shown no name in the calls of group " + group + ": " + cause)));
        if (isUser && name(party).isEmpty()) {
            remarks.add("others are shown no name when it talks: it has none");
        }
        return remarks;
    }

    private Optional<String> whyNoName(Tsi party) {
        Delivery delivery = delivery(party, Traffic.SPEECH).orElse(null);
        if (delivery == null) {
            return Optional.of(party + " does not subscribe to TPI");
        }
        String state = delivery.isActivated() ? "activated without names" : "not activated";
        return delivery.sendsName() ? Optional.empty() : Optional.of("TPI is " + state + " for " + party);
    }

    Change naming(Tsi user, MnemonicName name) {
        return names.set(user, name.isEmpty() ? Optional.empty() : Optional.of(name));
    }

    /** Sets the halves that are asked for, where the party subscribes and the filter accepts the new one. */
    List<Change> activating(Tsi party, ActivationRequest request, BiPredicate<Delivery, Delivery> oldAndNew) {
        List<Change> changes = new ArrayList<>();
        for (Traffic traffic : Traffic.values()) {
            delivery(party, traffic)
                    .flatMap(old -> request.of(traffic).filter(wanted -> oldAndNew.test(old, wanted)))
                    .ifPresent(wanted -> changes.add(activating(party, traffic, Optional.of(wanted))));
        }
        return changes;
    }

    /** Keeps a visitor's profile or, given none, forgets it. */
    List<Change> adopting(Tsi visitor, Optional<TpiLayouts.Profile> given) {
        Optional<ActivationState> state = given.map(TpiLayouts.Profile::state);
        MnemonicName name = given.map(TpiLayouts.Profile::name).orElse(MnemonicName.NONE);
        return List.of(
                naming(visitor, name.flaw().isEmpty() ? name : MnemonicName.NONE),
                activating(visitor, Traffic.SPEECH, state.flatMap(ActivationState::speech)),
                activating(visitor, Traffic.DATA, state.flatMap(ActivationState::data)));
    }

    private Change activating(Tsi party, Traffic traffic, Optional<Delivery> delivery) {
        return activations.set(key(party, traffic), delivery.filter(Delivery::isActivated));
    }

    /** Speech and data have a row each, so that changes to one never overwrite the other. */
    private static long key(Tsi party, Traffic traffic) {
        return party.packed() << 1 | (traffic == Traffic.SPEECH ? 0 : 1);
    }

    private static MnemonicName readName(ByteBuffer in) {
        int scheme = in.get();
        int length = Byte.toUnsignedInt(in.get());
        return new MnemonicName(scheme, Format.bits(in, length));
    }
}
