package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.api.call.CallEvent.Kind.GRANT;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.rig.Rig.await;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;

/** Each event is of a call from 1001 to 2001. */
class PlainEventsTest {
    private static final byte[] ROW = {1};

    @RegisterExtension
    final Rig rig = new Rig();

    private final ServiceContext context = rig.runtime().contextOf("cw");

    @Test
    void aHookIsCalledOnlyWhileItsPartyHasARow() {
        Probe service = install(When.callerIn("out").or(When.calledIn("in")));
        store("out", 2001);
        store("in", 1001);
        assertThat(isAsked(service, offer(1))).isFalse();

        store("out", 1001);
        assertThat(isAsked(service, offer(1))).isTrue();

        onCore(own -> own.commit(List.of(own.table("out").remove(Rig.id(1001).packed()))));
        assertThat(isAsked(service, offer(1))).isFalse();

        store("in", 2001);
        assertThat(isAsked(service, offer(1))).isTrue();
    }

    @Test
    void anyRowWillDoWhereTheHookSaysSo() {
        Probe service = install(When.anyIn("groups"));
        assertThat(isAsked(service, offer(1))).isFalse();
        store("groups", 2002);
        assertThat(isAsked(service, offer(1))).isTrue();

        service = install(When.anyInLive("claims"));
        assertThat(isAsked(service, offer(1))).isFalse();
        keep("claims", 77);
        assertThat(isAsked(service, offer(1))).isTrue();
    }

    @Test
    void aLiveRowIsFoundByItsCallOrEitherParty() {
        Probe service = install(When.callInLive("calls").or(When.partyInLive("held")));
        keep("calls", 2);
        keep("held", Rig.id(1002).packed());
        assertThat(isAsked(service, offer(1))).isFalse();
        assertThat(isAsked(service, offer(2))).isTrue();

        keep("held", Rig.id(2001).packed());
        assertThat(isAsked(service, offer(1))).isTrue();
    }

    @Test
    void everyHookIsCalledInAnEventThatIsNotPlain() {
        Probe service = install(When.NOT_PLAIN);
        CallEvent plain = offer(1);
        Call call = plain.call();

        assertThat(isAsked(
                        service,
                        plain.withCall(call.toBuilder().priority(11).build()).withBitBudget(9)))
                .isFalse();
        assertThat(List.of(
                        plain.withCalledState(CallEvent.CalledState.BUSY),
                        plain.withShortNumber(new ShortNumber(1)),
                        plain.withClirControl(ClirControl.RESTRICT),
                        plain.withCall(call.toBuilder().priority(12).build()),
                        plain.withCall(call.toBuilder()
                                .caller(call.caller().restricted())
                                .build()),
                        plain.withCall(call.toBuilder()
                                .called(call.called().restricted())
                                .build()),
                        plain.withCall(call.toBuilder()
                                .options(Set.of(CallOption.OVERRIDE_CLIR))
                                .build()),
                        plain.withCall(call.divertedTo(Party.of(Rig.id(1002)), Diversion.Reason.BUSY))))
                .allMatch(event -> isAsked(service, event));
    }

    @Test
    void anEarlierServiceCanMakeAnEventNotPlain() {
        Probe service = install(When.NOT_PLAIN);
        Probe earlier = rig.install(new Probe("pc", SsType.PC, Place.INCOMING_PC));
        earlier.atPlace = (place, event) ->
                Decision.GO_ON.change(event.call().toBuilder().priority(13).build());

        assertThat(isAsked(service, offer(1))).isTrue();
    }

    @Test
    void aCallKeepsALicensedServiceThatItHasNotVisitedYet() {
        Probe service = install(When.NOT_PLAIN);
        await(rig.core().decide(Probe.event(SET_UP, 1, 0)));
        rig.license("cw", false);

        assertThat(isAsked(service, Probe.event(GRANT, 1, 12))).isTrue();
        assertThat(isAsked(service, Probe.event(GRANT, 2, 12))).isFalse();
    }

    private Probe install(When when) {
        return rig.install(new Probe("cw", SsType.CW).declaring(OFFER, GRANT).only(when));
    }

    private boolean isAsked(Probe service, CallEvent event) {
        service.seen.clear();
        await(rig.core().decide(event));
        return !service.seen.isEmpty();
    }

    private static CallEvent offer(long call) {
        return Probe.event(OFFER, call, 0);
    }

    private void store(String table, int ssi) {
        onCore(own -> own.commit(List.of(own.table(table).put(Rig.id(ssi).packed(), ROW))));
    }

    private void keep(String table, long key) {
        onCore(own -> {
            own.live(table).put(key, ROW);
            return completedFuture(true);
        });
    }

    private void onCore(Function<ServiceContext, CompletionStage<?>> work) {
        await(context.perform(
                Rig.DISPATCHER, Action.DEFINITION, () -> work.apply(context).thenApply(done -> true)));
    }
}
