package tetra.ss.al;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.service.Action;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

class GroupEmergencyTest {
    private static final int HEARD = 300;
    private static final int FIRST = 10_000;

    @RegisterExtension
    final Rig rig = new Rig("user 10000..10299 site 1", "group 2002 1001 10000..10299");

    private final Al al = rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of())));

    @Test
    void itWaitsForTheEndOfSomeListeningCallsAndAllEnd() {
        for (int at = 0; at < HEARD; at++) {
            assertThat(await(al.invoke(DISPATCHER, id(FIRST + at), Optional.empty())))
                    .isEqualTo(InvocationResult.ACCEPTED);
        }
        rig.lab().settle();
        AtomicInteger released = new AtomicInteger();
        rig.callControl().replaceWith((CallControl) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {CallControl.class},
                (proxy, method, arguments) -> released.incrementAndGet()));
        Call emergency = Call.builder(
                        1_000, Party.of(id(1001)), Party.of(id(2002)), BasicService.speech(CommunicationType.GROUP))
                .priority(Call.EMERGENCY_PRIORITY)
                .build();

        // From core's thread, so that the count is read at the moment of the decision.
        int releasedFirst = await(rig.core()
                .contextOf("al")
                .perform(
                        DISPATCHER,
                        Action.OPERATION,
                        () -> rig.core()
                                .decide(CallEvent.of(CallEvent.Kind.OFFER, emergency))
                                .thenApply(decision -> released.get())));
        rig.lab().settle();

        assertThat(releasedFirst).isEqualTo(128);
        assertThat(released).hasValue(HEARD);
    }
}
