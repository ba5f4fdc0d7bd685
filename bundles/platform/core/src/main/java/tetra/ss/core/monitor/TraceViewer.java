package tetra.ss.core.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.PduLayouts;

/** Decodes notes for one user, and lets through those that the user's grants cover. Not thread-safe. */
final class TraceViewer {
    private static final int MAX_CALL_NUMBERS = 200_000;

    private record Decoded(
            TraceEntry note, String title, String bits, List<TraceField> fields, List<RequiredGrant> needs) {}

    private final LruMap<Long, Long> callNumbers = new LruMap<>(MAX_CALL_NUMBERS, unused -> {});
    private final TraceAccessRules secrecy;
    private final Mni home;
    private final Supplier<List<PduLayouts>> layouts;
    private final UnaryOperator<Set<RequiredGrant>> met;
    private long messages;
    private long calls;

    /** @param met returns those of some needs that the user meets now */
    TraceViewer(
            TraceAccessRules secrecy,
            Mni home,
            Supplier<List<PduLayouts>> layouts,
            UnaryOperator<Set<RequiredGrant>> met) {
        this.secrecy = secrecy;
        this.home = home;
        this.layouts = layouts;
        this.met = met;
    }

    /** Messages and calls get their numbers only here, so that what is withheld leaves no gap. */
    List<TraceMessage> view(List<TraceEntry> notes) {
        List<PduLayouts> services = layouts.get();
        List<Decoded> all = notes.stream().map(note -> decode(note, services)).toList();
        Set<RequiredGrant> needed =
                all.stream().flatMap(decoded -> decoded.needs().stream()).collect(Collectors.toSet());
        Set<RequiredGrant> held = needed.isEmpty() ? needed : met.apply(needed);
        List<TraceMessage> shown = new ArrayList<>();
        for (Decoded decoded : all) {
            TraceEntry note = decoded.note();
            if (held.containsAll(decoded.needs())) {
                OptionalLong call = note.call() == TraceEntry.NO_CALL
                        ? OptionalLong.empty()
                        : OptionalLong.of(callNumbers.obtain(note.call(), () -> ++calls));
                shown.add(new TraceMessage(
                        ++messages,
                        note.time(),
                        note.from(),
                        note.to(),
                        call,
                        note.identities(),
                        decoded.title(),
                        decoded.bits(),
                        decoded.fields(),
                        note.isConfidential()));
            }
        }
        return shown;
    }

    boolean seesEverything() {
        Set<RequiredGrant> everything = Set.copyOf(secrecy.ofAnything());
        return met.apply(everything).equals(everything);
    }

    private Decoded decode(TraceEntry note, List<PduLayouts> services) {
        if (note.content() instanceof TraceEntry.Event event) {
            return new Decoded(note, event.title(), "", event.facts(), note.needs());
        }
        TraceEntry.Pdu content = (TraceEntry.Pdu) note.content();
        DecodedPdu reading = DecodedPdu.of(content.pdu(), content.direction(), services);
        Permission guard = content.guard().orElse(null);
        if (guard == null) {
            return new Decoded(note, reading.title(), content.pdu().bits().toString(), reading.fields(), note.needs());
        }
        List<RequiredGrant> needs = new ArrayList<>(note.needs());
        List<IdentityRange> named = reading.whole() ? reading.named(home) : List.of();
        named.forEach(span -> needs.add(new RequiredGrant(guard, span)));
        boolean fromAbroad =
                note.identities().stream().anyMatch(identity -> !identity.mni().equals(home));
        if (!content.targetKnown() && (named.isEmpty() || reading.alludes() || fromAbroad)) {
            needs.add(secrecy.overAll(guard));
        }
        // What cannot be read could name anyone, in any network.
        return reading.whole()
                ? new Decoded(note, reading.title(), content.pdu().bits().toString(), reading.fields(), needs)
                : new Decoded(note, reading.title() + ", contents withheld", "", List.of(), needs);
    }
}
