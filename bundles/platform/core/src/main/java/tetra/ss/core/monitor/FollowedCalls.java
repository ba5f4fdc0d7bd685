package tetra.ss.core.monitor;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableSet;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/**
 * Follows calls while a trace is open, to learn which of them, and who in them, are secrets. That is known only once
 * the set-up is decided, so a call's messages wait for that, and count as secret where it stays unknown. Not
 * thread-safe.
 */
final class FollowedCalls {
    private static final int MAX_CALLS = 200_000;
    private static final int MAX_WAITING_CALLS = 1_000;
    private static final int MAX_WAITING_NOTES = 64;
    private static final int MAX_ENDED_CALLS = 1_000;
    private static final int MAX_DETACHED = 20_000;

    /** The events that do not show that a call has connected. */
    private static final Set<CallEvent.Kind> UNCONNECTED =
            EnumSet.of(CallEvent.Kind.OFFER, CallEvent.Kind.INFO, CallEvent.Kind.RELEASE);

    /** A message of a call, and the user or network on its other side. */
    private record Waiting(
            TraceEntry note, @Nullable Tsi user, @Nullable Mni peer) {}

    private record Membership(Tsi user, Tsi group) {}

    private static final class Followed {
        private final Set<Access> listeners = new HashSet<>();
        /** Those whom a service has added to the call openly. */
        private Set<Tsi> added = Set.of();

        private @Nullable Call call;
        /** Whether it is unknown how the call was set up. */
        private boolean doubtful;

        private boolean connecting;
        private List<RequiredGrant> needs = List.of();
        private List<RequiredGrant> floor = List.of();
        private int undecided;
        private long begun;
        private long ended = Long.MAX_VALUE;
    }

    private final LruMap<Long, Followed> calls = new LruMap<>(MAX_CALLS, unused -> {});
    /** PDUs for a call still cross networks after its release. */
    private final LruMap<Long, Followed> ended = new LruMap<>(MAX_ENDED_CALLS, unused -> {});
    /** A radio leaves a group's call only after it has ceased to be a member. */
    private final LruMap<Membership, Boolean> detached = new LruMap<>(MAX_DETACHED, unused -> {});

    private final LruMap<Long, List<Waiting>> waiting;
    /** The hidden call that each user was last in. */
    private final LruMap<Tsi, Followed> keptBusy = new LruMap<>(MAX_CALLS, unused -> {});

    private final TraceAccessRules secrecy;
    private final TraceEntryFactory notes;
    private final Consumer<TraceEntry> out;
    private final Runnable lost;
    private long events;

    /** @param lost runs for each message that could not wait */
    FollowedCalls(TraceAccessRules secrecy, TraceEntryFactory notes, Consumer<TraceEntry> out, Runnable lost) {
        this.secrecy = secrecy;
        this.notes = notes;
        this.out = out;
        this.lost = lost;
        waiting = new LruMap<>(MAX_WAITING_CALLS, forgotten -> forgotten.forEach(unused -> lost.run()));
    }

    /** Takes up what was under way before the first trace. */
    void takeUp(List<Call> connected, List<Session> sessions) {
        sessions.forEach(this::attached);
        for (Call call : connected) {
            Followed followed = follow(call.id());
            followed.call = call;
            followed.needs = secrecy.ofCall(call);
            followed.floor = needsOf(talker(call), call, followed);
            noteBusy(call, followed);
        }
    }

    void attached(Session session) {
        if (session.role() != Session.Role.OWNER) {
            follow(session.call()).listeners.add(session.access());
        }
    }

    void added(long id, Tsi user) {
        Followed followed = follow(id);
        followed.added = Stream.concat(followed.added.stream(), Stream.of(user)).collect(toUnmodifiableSet());
    }

    void detached(Tsi user, Tsi group) {
        detached.obtain(new Membership(user, group), () -> true);
    }

    /** Passes a message of a call on, now or once the call's events are decided. */
    void note(long id, TraceEntry note, @Nullable Tsi user, @Nullable Mni peer) {
        Followed followed = find(id);
        Waiting message = new Waiting(note, user, peer);
        if (followed != null && followed.call != null && followed.undecided == 0) {
            pass(message, followed.call, followed);
            return;
        }
        List<Waiting> earlier = waiting.obtain(id, ArrayList::new);
        if (earlier.size() < MAX_WAITING_NOTES) {
            earlier.add(message);
        } else {
            lost.run();
        }
    }

    void accepted(CallEvent event) {
        if (event.kind() == CallEvent.Kind.SET_UP) {
            ended.remove(event.call().id());
        }
        follow(event.call().id()).undecided++;
    }

    void decided(CallEvent event, Decision decision) {
        Call call = decision.changedCall().orElse(event.call());
        Followed followed = follow(call.id());
        followed.undecided = Math.max(0, followed.undecided - 1);
        List<Waiting> waited = Objects.requireNonNullElse(waiting.remove(call.id()), List.of());
        events++;
        if (event.kind() == CallEvent.Kind.SET_UP) {
            followed.begun = events;
            followed.connecting = true;
        } else if (event.kind() == CallEvent.Kind.CONNECT) {
            followed.connecting = false;
        } else if (event.kind() == CallEvent.Kind.RELEASE) {
            followed.ended = events;
            calls.remove(call.id());
            ended.obtain(call.id(), () -> followed);
        }
        if (call.mode() != CallMode.ORDINARY) {
            followed.needs = secrecy.ofCall(call);
        } else if (event.kind() == CallEvent.Kind.SET_UP) {
            followed.needs =
                    attemptsListening(event, decision, waited) ? secrecy.ofAttempt(call) : secrecy.ofCall(call);
        } else if (followed.call == null || followed.doubtful) {
            // Its set-up came before the trace, and may have been an attempt to listen.
            followed.doubtful =
                    UNCONNECTED.contains(event.kind()) || decision.rejection().isPresent();
            followed.needs = followed.doubtful
                    ? RequiredGrant.both(secrecy.ofCall(call), secrecy.ofAttempt(call))
                    : secrecy.ofCall(call);
        }
        followed.call = call;
        noteBusy(call, followed);
        passEvent(event, decision, waited, followed);
    }

    private void passEvent(CallEvent event, Decision decision, List<Waiting> waited, Followed followed) {
        Call call = requireNonNull(followed.call);
        Optional<Tsi> subject = event.subject().map(Requester::identity);
        Optional<Tsi> actor = event.kind() == CallEvent.Kind.GRANT ? talker(call) : subject;
        List<RequiredGrant> ofActor =
                RequiredGrant.both(needsOf(actor, event.call(), followed), needsOf(subject, event.call(), followed));
        // The end of an intruder's turn names nobody, but would show that there was one.
        List<RequiredGrant> ofEvent = RequiredGrant.both(
                ofActor, event.kind() == CallEvent.Kind.CEASE ? followed.floor : ofLateness(event, followed));
        if (event.kind() == CallEvent.Kind.GRANT || event.kind() == CallEvent.Kind.CEASE) {
            followed.floor = event.kind() == CallEvent.Kind.GRANT ? ofActor : List.of();
        }
        TraceEntry.InCall around = around(call, followed);
        Consumer<TraceEntry> part = note -> out.accept(note.needing(ofEvent).within(around));
        // An INFO is nothing but its PDUs, so with those withheld it would be a gap.
        if (event.kind() != CallEvent.Kind.INFO) {
            part.accept(notes.ofEvent(event, actor, followed.connecting));
        }
        subject.ifPresent(sender ->
                event.facilities().forEach(sent -> part.accept(notes.fromRadio(sender, sent.pdu()))));
        waited.forEach(message -> pass(message, call, followed));
        notes.ofDecision(event, decision).forEach(part);
        for (Tsi recipient : new TreeSet<>(decision.recipients())) {
            List<RequiredGrant> ofRecipient = needsOf(Optional.of(recipient), call, followed);
            notes.ofAdditions(recipient, decision.additionsFor(recipient))
                    .forEach(note -> part.accept(note.needing(ofRecipient)));
        }
    }

    private static TraceEntry.InCall around(Call call, Followed followed) {
        return new TraceEntry.InCall(
                call, othersIn(call, followed).toList(), List.copyOf(followed.listeners), followed.needs);
    }

    private static Stream<Tsi> othersIn(Call call, Followed followed) {
        return Stream.concat(
                call.diversions().stream().map(step -> step.from().identity()),
                followed.added.stream().sorted());
    }

    private void noteBusy(Call call, Followed followed) {
        if (call.mode() != CallMode.ORDINARY) {
            Stream.concat(
                            TraceAccessRules.parties(call).stream(),
                            followed.listeners.stream().map(Access::listener))
                    .forEach(user -> {
                        keptBusy.remove(user);
                        keptBusy.obtain(user, () -> followed);
                    });
        }
    }

    /** A late entry with no cause to be seen would tell that a hidden call had kept the user away. */
    private List<RequiredGrant> ofLateness(CallEvent event, Followed joined) {
        if (event.kind() != CallEvent.Kind.LATE_ENTRY) {
            return List.of();
        }
        Followed hidden =
                event.subject().map(late -> keptBusy.remove(late.identity())).orElse(null);
        return hidden != null && joined.begun < hidden.ended ? hidden.needs : List.of();
    }

    private boolean attemptsListening(CallEvent event, Decision decision, List<Waiting> waited) {
        Stream<SsPdu> sent = event.facilities().stream().map(UplinkFacility::pdu);
        Stream<SsPdu> answered = TraceEntryFactory.pdusOf(
                decision.additionsFor(event.call().caller().identity()));
        Stream<SsPdu> abroad = waited.stream()
                .flatMap(message ->
                        message.note().content() instanceof TraceEntry.Pdu pdu ? Stream.of(pdu.pdu()) : Stream.empty());
        return Stream.of(sent, answered, abroad).flatMap(Function.identity()).anyMatch(secrecy::isAmbience);
    }

    private void pass(Waiting message, Call call, Followed followed) {
        List<RequiredGrant> ofPeer = message.peer() == null ? List.of() : secrecy.ofPeer(message.peer(), call);
        out.accept(message.note()
                .needing(needsOf(Optional.ofNullable(message.user()), call, followed))
                .needing(ofPeer)
                .within(around(call, followed)));
    }

    private List<RequiredGrant> needsOf(Optional<Tsi> user, Call call, Followed followed) {
        if (user.isEmpty()) {
            return List.of();
        }
        Tsi who = user.get();
        boolean known = othersIn(call, followed).anyMatch(who::equals)
                || detached.get(new Membership(who, call.called().identity())) != null;
        return known
                ? secrecy.ofKnownUser(who, call, followed.listeners)
                : secrecy.ofUser(who, call, followed.listeners);
    }

    private Followed follow(long id) {
        Followed followed = find(id);
        return followed != null ? followed : calls.obtain(id, Followed::new);
    }

    private @Nullable Followed find(long id) {
        Followed followed = calls.get(id);
        return followed != null ? followed : ended.get(id);
    }

    static Optional<Tsi> talker(Call call) {
        return call.talker().map(talker -> talker.party().identity());
    }
}
