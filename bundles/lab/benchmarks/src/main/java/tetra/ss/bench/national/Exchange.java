package tetra.ss.bench.national;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.AbstractSet;
import java.util.Iterator;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.host.CallControl;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;

/** Call control that knows who is in each running call, and counts the listeners that it is told to attach. */
final class Exchange implements CallControl {
    /** More than are ever up at once. */
    private static final int REMEMBERED_CALLS = 1 << 16;

    private final int[] groupOfCall = new int[REMEMBERED_CALLS];
    private final AtomicLong attachments = new AtomicLong();
    private final AtomicLong detachments = new AtomicLong();

    void groupIsCalled(long call, int group) {
        groupOfCall[(int) (call % REMEMBERED_CALLS)] = group;
    }

    long attachments() {
        return attachments.get();
    }

    long detachments() {
        return detachments.get();
    }

    @Override
    public Availability availabilityOf(Tsi user) {
        return Availability.FREE;
    }

    @Override
    public Set<Tsi> participants(long call) {
        return new Members(groupOfCall[(int) (call % REMEMBERED_CALLS)] * Country.GROUP_SIZE);
    }

    @Override
    public OptionalLong setUp(Tsi caller, Tsi called, CallMode mode) {
        return OptionalLong.empty();
    }

    @Override
    public CompletionStage<Boolean> attach(long call, Tsi listener, Additions additions) {
        attachments.incrementAndGet();
        return completedFuture(true);
    }

    @Override
    public void detach(long call, Tsi listener) {
        detachments.incrementAndGet();
    }

    @Override
    public CompletionStage<Boolean> intrude(long call, Tsi listener) {
        return completedFuture(false);
    }

    @Override
    public void endIntrusion(long call, Tsi listener) {}

    @Override
    public void release(long call, DisconnectCause cause) {}

    /** A view, as a switch would give of a set that it already keeps. */
    private static final class Members extends AbstractSet<Tsi> {
        private final int first;

        Members(int first) {
            this.first = first;
        }

        @Override
        public int size() {
            return Country.GROUP_SIZE;
        }

        @Override
        public Iterator<Tsi> iterator() {
            return new Iterator<>() {
                private int member;

                @Override
                public boolean hasNext() {
                    return member < Country.GROUP_SIZE;
                }

                @Override
                public Tsi next() {
                    return Country.user(first + member++);
                }
            };
        }
    }
}
