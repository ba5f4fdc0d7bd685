package tetra.ss.fuzz;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.lang.annotation.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.rig.DirectHandover;
import tetra.ss.rig.Rig;

/** A new core takes a damaged part of the last one's state, or declines it. Either way it runs. */
class HandoverFuzzTest extends SwitchFuzz {
    private CoreState sound;

    @Override
    protected List<Parser> parsers() {
        running.run("dl:activate 1004");
        running.run("al:invoke 1002");
        rig.call(1004, 1003);
        running.run("hold:invoke 1003");
        rig.call(1003, 1001);
        Handover handover = new DirectHandover();
        rig.core().handOver(handover);
        sound = handover.offer().orElseThrow().state();
        rig.takeOverFrom(handover);
        return new TreeMap<>(sound.parts())
                .entrySet().stream()
                        .map(part -> new Parser(
                                part.getKey(), List.of(part.getValue()), input -> takeOver(part.getKey(), input)))
                        .toList();
    }

    @Override
    protected int mutants() {
        return 60;
    }

    private boolean takeOver(String part, byte[] input) {
        Map<String, byte[]> parts = new HashMap<>(sound.parts());
        parts.put(part, input);
        Offering offering = new Offering(new CoreState(parts, sound.listening(), List.of(), sound.terms()));
        rig.core().close();
        assertDoesNotThrow(() -> rig.takeOverFrom(offering));
        Rig.await(rig.core().grants().permits(Rig.DISPATCHER, AuditTrail.READ, IdentityRange.allOf(Rig.HOME)));
        return offering.taken;
    }

    private static final class Offering implements Handover {
        private final CoreState state;
        private boolean taken;

        Offering(CoreState state) {
            this.state = state;
        }

        @Override
        public Optional<Offer> offer() {
            return Optional.of(new Offer(state, false));
        }

        @Override
        public boolean take(Offer offer) {
            taken = true;
            return true;
        }

        @Override
        public void decline(String reason) {
            assertFalse(reason.isBlank());
        }

        @Override
        public void open(Target core) {}

        @Override
        public void hold(int holdMillis) {}

        @Override
        public CompletionStage<Decision> putBack(CallEvent event) {
            throw new AssertionError("this core never hands over");
        }

        @Override
        public void leave(CoreState left) {}

        @Override
        public void end() {}
    }
}
