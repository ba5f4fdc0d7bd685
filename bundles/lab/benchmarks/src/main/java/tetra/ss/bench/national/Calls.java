package tetra.ss.bench.national;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.operations.Status;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;

/**
 * Reports calls to core as a switch does: set-up, offer and connection, each when the last is decided, and a release.
 * Of 1,000 calls, 700 go to the caller's group within its area and 299 to any user. One is a watched user's.
 */
final class Calls {
    private static final int CALLS_UP = 2_000;
    private static final int WATCHED_CALLS_UP = 50;
    private static final int MIX = 1_000;
    private static final int GROUP_CALLS = 700;
    private static final BasicService TO_GROUP = BasicService.speech(CommunicationType.GROUP);
    private static final BasicService TO_USER = BasicService.speech(CommunicationType.INDIVIDUAL);

    private final SupplementaryServices core;
    private final Status status;
    private final Country country;
    private final Exchange exchange;
    private final SplittableRandom random = new SplittableRandom(1);
    private final Ring up = new Ring(CALLS_UP);
    /** These last longer, or the call would be over before its record was on disk and the monitor could join. */
    private final Ring watchedUp = new Ring(WATCHED_CALLS_UP);

    private final AtomicLong unserved = new AtomicLong();
    private long begun;
    private long watched;

    private static final class Ring {
        private final AtomicReferenceArray<@Nullable Call> calls;
        private final AtomicLong added = new AtomicLong();

        Ring(int size) {
            calls = new AtomicReferenceArray<>(size);
        }

        @Nullable
        Call replaceOldest(Call call) {
            return calls.getAndSet((int) (added.getAndIncrement() % calls.length()), call);
        }
    }

    Calls(FelixSwitch host, Country country) {
        core = host.service(SupplementaryServices.class);
        status = host.service(Status.class);
        exchange = host.exchange();
        this.country = country;
    }

    /** Sets a call up, and releases the oldest. One thread at a time may. */
    void begin(Runnable connected) {
        Call call = next();
        CallEvent setUp = CallEvent.of(CallEvent.Kind.SET_UP, call)
                .by(Requester.trusted(call.caller().identity()), List.of());
        core.decide(setUp).thenAccept(decision -> offer(decision.changedCall().orElse(call), connected));
    }

    void settle() {
        core.idle().toCompletableFuture().join();
    }

    /** A service that was passed over would make the figures look good. */
    void checkThatEveryServiceActed() {
        Figures.check(unserved.get() == 0, unserved + " of " + begun + " calls lacked their name or area");
        // A disk that stalls can still let a call end first.
        Figures.check(
                watched > 0 && exchange.attachments() >= watched * 9 / 10,
                exchange.attachments() + " of " + watched + " watched calls were monitored");
        status.counters()
                .forEach((name, count) -> Figures.check(
                        count == 0 || !name.matches("(faults|hangs)\\..*|overload|timeouts"), name + " is " + count));
    }

    private void offer(Call call, Runnable connected) {
        core.decide(CallEvent.of(CallEvent.Kind.OFFER, call)).thenAccept(decision -> {
            boolean named = !decision.additionsFor(call.called().identity())
                    .facilities()
                    .isEmpty();
            if (!named
                    || call.isGroupCall() != call.coverage().isLimited()
                    || decision.rejection().isPresent()) {
                unserved.incrementAndGet();
            }
            connect(call, connected);
        });
    }

    private void connect(Call call, Runnable connected) {
        core.decide(CallEvent.of(CallEvent.Kind.CONNECT, call)).thenRun(() -> {
            Call oldest = (Country.isWatched(call.caller().identity()) ? watchedUp : up).replaceOldest(call);
            if (oldest != null) {
                core.decide(CallEvent.of(CallEvent.Kind.RELEASE, oldest));
            }
            connected.run();
        });
    }

    private Call next() {
        long id = ++begun;
        int kind = random.nextInt(MIX);
        int user = kind == MIX - 1 ? random.nextInt(Country.WATCHES) : unwatched();
        if (user < Country.WATCHES) {
            watched++;
        }
        Party caller = Party.of(Country.user(user));
        if (kind >= GROUP_CALLS) {
            return Call.builder(id, caller, Party.of(Country.user(unwatchedBut(user))), TO_USER)
                    .talker(Talker.of(caller))
                    .build();
        }
        int group = user / Country.GROUP_SIZE;
        exchange.groupIsCalled(id, group);
        return Call.builder(id, caller, Party.of(Country.group(group)), TO_GROUP)
                .areaSelection(1)
                .talker(Talker.of(caller))
                .build();
    }

    private int unwatched() {
        return random.nextInt(Country.WATCHES, country.users());
    }

    private int unwatchedBut(int user) {
        int other = unwatched();
        return other == user ? unwatchedBut(user) : other;
    }
}
