package tetra.ss.tpi;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.state.CallTable;
import tetra.ss.kit.state.Format;
import tetra.ss.tpi.pdu.TpiLayouts;
import tetra.ss.tpi.pdu.TpiLayouts.Naming;

/**
 * The names of users abroad who joined a running group call by calling the group. Each was the calling user of their own
 * set-up, so its NAME ACK was theirs. The group's network keeps the name for when they talk (5.4.2.1 note 2).
 */
final class JoinerNames {
    private static final int MAX_PER_CALL = 63;

    private static final Element<List<Naming>> NAMES = Elements.counted(NumberOf.of("names", 6), TpiLayouts.NAMING);

    /** By call. Between set-up and entry a name is under its user's negative key, which is no call's, and so expires. */
    private final CallTable<List<Naming>> rows;

    JoinerNames(Kit kit) {
        rows = kit.perCall("joiners", Format.of(Profiles.FORMAT, NAMES));
        kit.on(Set.of(CallEvent.Kind.LATE_ENTRY), event -> {
            event.subject().ifPresent(entrant -> entered(event.call().id(), entrant.identity()));
            return Decision.GO_ON;
        });
    }

    /** Notes the name that came with a set-up. A gateway's is left out, since it may be any external user's. */
    void called(Party caller, MnemonicName name) {
        if (!name.isEmpty() && caller.externalNumber().isEmpty()) {
            rows.put(~caller.identity().packed(), List.of(new Naming(caller.identity(), name)));
        }
    }

    MnemonicName nameOf(Call call, Party party) {
        return rows.get(call.id()).orElse(List.of()).stream()
                .filter(named -> named.party().equals(party.identity())
                        && party.externalNumber().isEmpty())
                .map(Naming::name)
                .findFirst()
                .orElse(MnemonicName.NONE);
    }

    private void entered(long call, Tsi user) {
        rows.get(~user.packed()).ifPresent(own -> {
            Stream<Naming> others = rows.get(call).orElse(List.of()).stream()
                    .filter(named -> !named.party().equals(user));
            rows.put(
                    call,
                    Stream.concat(own.stream(), others).limit(MAX_PER_CALL).toList());
        });
    }
}
