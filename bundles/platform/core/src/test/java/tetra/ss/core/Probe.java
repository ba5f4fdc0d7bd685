package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.service.When;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;

/** A service whose hooks a test fills in. By default it answers each PDU with itself. */
final class Probe implements SupplementaryService {
    private final Descriptor descriptor;
    private Optional<Set<CallEvent.Kind>> declared = Optional.empty();
    private When when = When.ALWAYS;
    final List<String> seen = new CopyOnWriteArrayList<>();
    volatile Action action = Action.OPERATION;
    volatile Function<SsPdu, CompletionStage<List<SsPdu>>> onRequest = pdu -> completedFuture(List.of(pdu));
    volatile BiFunction<Place, CallEvent, Decision> atPlace = (place, event) -> Decision.GO_ON;
    volatile Function<CallEvent, Decision> onEvent = event -> Decision.GO_ON;
    volatile Supplier<CompletionStage<Decision>> onInvoke = CompletableFuture::new;
    volatile LongConsumer onTimer = key -> {};

    Probe(Descriptor descriptor) {
        this.descriptor = descriptor;
    }

    Probe(String name, SsType type, Place... places) {
        this(Descriptor.of(name, type).at(places));
    }

    /** What the probe refuses with: PDU type 31, then the reason's position in 3 bits. */
    static String refusal(SsType type, Refusal reason) {
        return Wire.bits(Wire.n(type.code(), 6), "11111", Wire.n(reason.ordinal(), 3));
    }

    /** Returns an event of a group call from 1001 to 2001. */
    static CallEvent event(CallEvent.Kind kind, long call, int priority) {
        return CallEvent.of(
                kind,
                Call.builder(
                                call,
                                Party.of(Rig.id(1001)),
                                Party.of(Rig.id(2001)),
                                BasicService.speech(CommunicationType.GROUP))
                        .priority(priority)
                        .build());
    }

    Probe declaring(CallEvent.Kind... kinds) {
        declared = Optional.of(Set.of(kinds));
        return this;
    }

    Probe only(When condition) {
        when = condition;
        return this;
    }

    @Override
    public When when(CallEvent.Kind kind) {
        return when;
    }

    @Override
    public Optional<Set<CallEvent.Kind>> callEvents() {
        return declared;
    }

    @Override
    public Descriptor descriptor() {
        return descriptor;
    }

    @Override
    public Optional<Action> actionOf(SsPdu pdu) {
        return Optional.of(action);
    }

    @Override
    public CompletionStage<List<SsPdu>> request(Requester sender, SsPdu pdu) {
        return onRequest.apply(pdu);
    }

    /** By default it never ends. */
    @Override
    public CompletionStage<Decision> invoke(CallEvent event, SsPdu pdu) {
        seen.add("invoked");
        return onInvoke.get();
    }

    @Override
    public List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        return List.of(new SsPdu(Bits.parse(refusal(pdu.type(), reason))));
    }

    @Override
    public Decision decideAt(Place place, CallEvent event) {
        return atPlace.apply(place, event);
    }

    @Override
    public Decision decide(CallEvent event) {
        seen.add(event.toString());
        return onEvent.apply(event);
    }

    @Override
    public void timerExpired(long key) {
        seen.add("timer " + key);
        onTimer.accept(key);
    }
}
