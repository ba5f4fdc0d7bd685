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
final class Viewer {
    private static final int MOST_CALL_NUMBERS = 200_000;

    private record Decoded(Note note, String title, String bits, List<TraceField> fields, List<Need> needs) {}

    private final Recent<Long, Long> callNumbers = new Recent<>(MOST_CALL_NUMBERS, unused -> {});
    private final Secrecy secrecy;
    private final Mni home;
    private final Supplier<List<PduLayouts>> layouts;
    private final UnaryOperator<Set<Need>> met;
    private long messages;
    private long calls;

    /** @param met returns those of some needs that the user meets now */
    Viewer(Secrecy secrecy, Mni home, Supplier<List<PduLayouts>> layouts, UnaryOperator<Set<Need>> met) {
        this.secrecy = secrecy;
        this.home = home;
        this.layouts = layouts;
        this.met = met;
    }

    /** Messages and calls get their numbers only here, so that what is withheld leaves no gap. */
    List<TraceMessage> view(List<Note> notes) {
        List<PduLayouts> services = layouts.get();
        List<Decoded> all = notes.stream().map(note -> decode(note, services)).toList();
        Set<Need> needed =
                all.stream().flatMap(decoded -> decoded.needs().stream()).collect(Collectors.toSet());
        Set<Need> held = needed.isEmpty() ? needed : met.apply(needed);
        List<TraceMessage> shown = new ArrayList<>();
        for (Decoded decoded : all) {
            Note note = decoded.note();
            if (held.containsAll(decoded.needs())) {
                OptionalLong call = note.call() == Note.NO_CALL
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
        Set<Need> everything = Set.copyOf(secrecy.ofAnything());
        return met.apply(everything).equals(everything);
    }

    private Decoded decode(Note note, List<PduLayouts> services) {
        if (note.content() instanceof Note.Event event) {
            return new Decoded(note, event.title(), "", event.facts(), note.needs());
        }
        Note.Pdu content = (Note.Pdu) note.content();
        Reading reading = Reading.of(content.pdu(), content.direction(), services);
        Permission guard = content.guard().orElse(null);
        if (guard == null) {
            return new Decoded(note, reading.title(), content.pdu().bits().toString(), reading.fields(), note.needs());
        }
        List<Need> needs = new ArrayList<>(note.needs());
        List<IdentityRange> named = reading.whole() ? reading.named(home) : List.of();
        named.forEach(span -> needs.add(new Need(guard, span)));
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
