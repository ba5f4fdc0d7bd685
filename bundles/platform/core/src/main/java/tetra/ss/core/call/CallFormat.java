package tetra.ss.core.call;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/**
 * Calls as plain data. One instance serves one list of calls, so that the sites of an area are written once, and are
 * shared again when they are read.
 */
final class CallFormat {
    private final List<Coverage> areas = new ArrayList<>();

    /** Places in {@link #areas}, by a key that is quick to find. */
    private final Map<List<Long>, List<Integer>> alike = new HashMap<>();

    void write(StateWriter out, Call call) {
        out.number(call.id());
        write(out, call.caller());
        write(out, call.called());
        out.number(call.service().code());
        out.number(call.airIdentifier());
        out.constant(call.duplex());
        out.number(call.priority());
        out.number(call.areaSelection());
        out.constant(call.mode());
        write(out, call.coverage());
        out.optional(call.talker(), talker -> {
            write(out, talker.party());
            out.optional(talker.priority(), out::constant);
        });
        out.list(call.diversions(), diversion -> {
            write(out, diversion.from());
            out.constant(diversion.reason());
        });
        out.list(call.options(), out::constant);
    }

    Call read(StateReader in) {
        long id = in.number();
        Party caller = party(in);
        return Call.builder(id, caller, party(in), BasicService.of(in.integer()))
                .airIdentifier(in.integer())
                .duplex(in.constant(Duplex.class))
                .priority(in.integer())
                .areaSelection(in.integer())
                .mode(in.constant(CallMode.class))
                .coverage(coverage(in))
                .talker(in.optional(() -> talker(in, caller)).orElse(null))
                .diversions(in.list(() -> new Diversion(party(in), in.constant(Diversion.Reason.class))))
                .options(Set.copyOf(in.list(() -> in.constant(CallOption.class))))
                .build();
    }

    private static Talker talker(StateReader in, Party caller) {
        Party party = party(in);
        return new Talker(party.equals(caller) ? caller : party, in.optional(() -> in.constant(DemandPriority.class)));
    }

    private static void write(StateWriter out, Party party) {
        out.identity(party.identity());
        out.constant(party.presentation());
        out.optional(party.externalNumber(), number -> out.text(number.digits()));
        out.optional(party.externalName(), out::text);
    }

    private static Party party(StateReader in) {
        return new Party(
                in.identity(),
                in.constant(Party.Presentation.class),
                in.optional(() -> new ExternalNumber(in.text())),
                in.optional(in::text));
    }

    private void write(StateWriter out, Coverage coverage) {
        out.flag(coverage.isLimited());
        if (coverage.isLimited()) {
            writeSites(out, coverage);
        }
        out.list(coverage.exempt(), out::identity);
        out.list(coverage.otherNetworks(), out::network);
    }

    private void writeSites(StateWriter out, Coverage coverage) {
        List<Integer> candidates = alike.computeIfAbsent(
                List.of(coverage.sites().count(), (long)
                        coverage.sites().findFirst().orElse(0)),
                unused -> new ArrayList<>());
        for (int place : candidates) {
            if (areas.get(place).hasSitesOf(coverage)) {
                out.number(place);
                return;
            }
        }
        out.number(areas.size());
        candidates.add(areas.size());
        areas.add(coverage);
        out.list(coverage.sites().asLongStream().boxed().toList(), out::number);
    }

    private Coverage coverage(StateReader in) {
        Coverage sites = in.flag() ? sites(in) : Coverage.EVERYWHERE;
        Coverage exempting = sites.exempting(Set.copyOf(in.list(in::identity)));
        List<Mni> networks = in.list(in::network);
        return networks.isEmpty() ? exempting : exempting.extendingTo(Set.copyOf(networks));
    }

    private Coverage sites(StateReader in) {
        int place = in.integer();
        if (place == areas.size()) {
            areas.add(Coverage.ofSites(in.list(in::integer).stream().mapToInt(Integer::intValue)));
        }
        return areas.get(place);
    }
}
