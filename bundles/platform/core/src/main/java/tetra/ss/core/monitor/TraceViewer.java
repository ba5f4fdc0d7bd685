package tetra.ss.core.monitor;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.PduLayouts;

/** Decodes notes for one user, and lets through those that the user's grants cover. Not thread-safe. */
final class TraceViewer {
    private static final int MAX_CALL_NUMBERS = 200_000;

    /**
     * A message that a filter has kept.
     *
     * @param sessions if it was kept only because the filter's radios listen to its call, the grants of which one is needed
     */
    record Kept(Instant time, TraceEntry note, List<RequiredGrant> sessions) {
        boolean isConfidential() {
            return note.isConfidential() || !sessions.isEmpty();
        }
    }

    private record Decoded(String title, String bits, List<TraceField> fields, List<RequiredGrant> needs) {}

    private final LruMap<Long, Long> callNumbers = new LruMap<>(MAX_CALL_NUMBERS, unused -> {});
    private final TraceAccessRules secrecy;
    private final Mni home;
    private final Supplier<List<PduLayouts>> layouts;
    private final Function<Set<RequiredGrant>, Optional<Set<RequiredGrant>>> met;
    private long messages;
    private long calls;

    /** @param met returns those of some needs that the user meets now; empty if core cannot be asked */
    TraceViewer(
            TraceAccessRules secrecy,
            Mni home,
            Supplier<List<PduLayouts>> layouts,
            Function<Set<RequiredGrant>, Optional<Set<RequiredGrant>>> met) {
        this.secrecy = secrecy;
        this.home = home;
        this.layouts = layouts;
        this.met = met;
    }

    /**
     * Messages and calls get their numbers only here, so that what is withheld leaves no gap.
     *
     * @param lost runs for each message that is withheld because the user's grants are unknown
     */
    List<TraceMessage> view(List<Kept> notes, Runnable lost) {
        List<PduLayouts> services = layouts.get();
        List<Decoded> all =
                notes.stream().map(kept -> decode(kept.note(), services)).toList();
        Set<RequiredGrant> needed = new HashSet<>();
        all.forEach(decoded -> needed.addAll(decoded.needs()));
        notes.forEach(kept -> needed.addAll(kept.sessions()));
        Optional<Set<RequiredGrant>> answer = met.apply(needed);
        Set<RequiredGrant> held = answer.orElse(Set.of());
        List<TraceMessage> shown = new ArrayList<>();
        for (int at = 0; at < notes.size(); at++) {
            List<RequiredGrant> sessions = notes.get(at).sessions();
            if (held.containsAll(all.get(at).needs())
                    && (sessions.isEmpty() || sessions.stream().anyMatch(held::contains))) {
                shown.add(numbered(notes.get(at), all.get(at)));
            } else if (answer.isEmpty()) {
                lost.run();
            }
        }
        return shown;
    }

    boolean seesEverything() {
        Set<RequiredGrant> everything = Set.copyOf(secrecy.ofAnything());
        return met.apply(everything).filter(everything::equals).isPresent();
    }

    private TraceMessage numbered(Kept kept, Decoded decoded) {
        TraceEntry note = kept.note();
        TraceEntry.InCall in = note.inCall();
        return new TraceMessage(
                ++messages,
                kept.time(),
                note.from(),
                note.to(),
                in == null
                        ? OptionalLong.empty()
                        : OptionalLong.of(callNumbers.obtain(in.call().id(), () -> ++calls)),
                note.identities(),
                decoded.title(),
                decoded.bits(),
                decoded.fields(),
                kept.isConfidential());
    }

    private Decoded decode(TraceEntry note, List<PduLayouts> services) {
        if (note.content() instanceof TraceEntry.Event event) {
            return new Decoded(event.title(), "", event.facts(), note.needs());
        }
        TraceEntry.Pdu content = (TraceEntry.Pdu) note.content();
        DecodedPdu reading = DecodedPdu.of(content.pdu(), content.direction(), services);
        Permission guard = content.guard().orElse(null);
        if (guard == null) {
            return new Decoded(reading.title(), content.pdu().bits().toString(), reading.fields(), note.needs());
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
                ? new Decoded(reading.title(), content.pdu().bits().toString(), reading.fields(), needs)
                : new Decoded(reading.title() + ", contents withheld", "", List.of(), needs);
    }
}
