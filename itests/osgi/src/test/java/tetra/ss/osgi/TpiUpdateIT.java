package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotSame;
import static org.junit.Assert.assertTrue;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleException;
import org.osgi.framework.SynchronousBundleListener;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.operations.Status;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.identity.Mni;
import tetra.ss.tpi.api.TalkingPartyIdentification;

public class TpiUpdateIT extends RunningSwitch {
    private static final Mni HOME = new Mni(901, 1);

    @Test
    public void isInstalledIntoARunningSwitchAndRemovedAgain() throws Exception {
        assertHeard(run(send(interrogate(1001))), 9001, "TPI NOT SUPPORTED");
        Bundle tpi = install("tpi");
        assertHeard(run(send(interrogate(1001))), 9001, "TPI INTERROGATE ACK", "result=1");
        tpi.uninstall();
        assertHeard(run("lab:advance 60", send(interrogate(1001))), 9001, "TPI NOT SUPPORTED");
        assertHeard(run("lab:call 1001 2001"), 1002, "D-SETUP");
    }

    @Test
    public void theNextTalkersNameArrivesAfterAnUpdateInMidCall() throws Exception {
        Bundle tpi = install("tpi");
        run("tpi:define 1001 Anna", "tpi:define 1002 Bo", "tpi:activate 2001");
        assertHeard(run("lab:call 1001 2001"), 1003, "D-SETUP", "\"Anna\"");
        WeakReference<ClassLoader> old = loaderOf(tpi);
        Set<String> stopped = ConcurrentHashMap.newKeySet();
        context.addBundleListener((SynchronousBundleListener) event -> {
            if (event.getType() == BundleEvent.STOPPING) {
                stopped.add(event.getBundle().getSymbolicName());
            }
        });

        tpi.update();
        refresh();

        assertNotSame(old.get(), loaderOf(tpi).get());
        assertHeard(run("lab:cease 1001", "lab:talk 1002"), 1003, "D-TX GRANTED", "\"Bo\"");
        assertEquals(Set.of("tetra.ss.tpi"), stopped);
        assertCollected(old);
    }

    @Test
    public void requestsAreHeldWhileItIsAwayButAnEmergencyCallIsNot() throws Exception {
        Bundle tpi = install("tpi");
        SupplementaryServices core = service(SupplementaryServices.class);
        tpi.stop();
        CompletableFuture<Void> held = core.facility(Requester.trusted(HOME.tsi(9001)), Bits.parse(interrogate(1001)))
                .toCompletableFuture();
        Call emergency = Call.builder(
                        99,
                        Party.of(HOME.tsi(1001)),
                        Party.of(HOME.tsi(2001)),
                        BasicService.speech(CommunicationType.GROUP))
                .priority(Call.EMERGENCY_PRIORITY)
                .build();
        core.decide(CallEvent.of(CallEvent.Kind.SET_UP, emergency))
                .toCompletableFuture()
                .get(30, TimeUnit.SECONDS);
        assertFalse(held.isDone());
        assertEquals(Status.State.AWAY, service(Status.class).services().get("tpi"));

        tpi.start();
        assertHeard(run("lab:heard"), 9001, "TPI INTERROGATE ACK");
        assertTrue(held.isDone());
    }

    @Test
    public void noRequestIsLostRepeatedOrReorderedByUpdatesUnderTraffic() throws Exception {
        Bundle tpi = install("tpi");
        SupplementaryServices core = service(SupplementaryServices.class);
        List<String> expected = new ArrayList<>();
        for (int update = 0; update < 5; update++) {
            CompletableFuture<Void> updated = CompletableFuture.runAsync(() -> {
                try {
                    tpi.update();
                } catch (BundleException e) {
                    throw new IllegalStateException(e);
                }
            });
            for (int sent = 0; sent < 150; sent++) {
                int ssi = 10_000 + expected.size();
                expected.add("9001 <- D-FACILITY " + ssi);
                core.facility(Requester.trusted(HOME.tsi(9001)), Bits.parse(interrogate(ssi)));
                if (!updated.isDone()) {
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
                }
            }
            updated.get(60, TimeUnit.SECONDS);
        }
        List<String> answered = run("lab:heard")
                .lines()
                .map(line -> line.replaceFirst("\\[TPI INTERROGATE ACK party=(\\d+).*", "$1"))
                .toList();
        assertEquals(expected, answered);
    }

    @Test
    public void aSettingAppliesWithoutARestartAndABadOneIsIgnored() throws Exception {
        install("tpi");
        TalkingPartyIdentification tpi = service(TalkingPartyIdentification.class);
        Callable<Boolean> refusesThree =
                () -> tpi.interrogate(Requester.trusted(HOME.tsi(9001)), new IdentityRange(HOME, 1001, 1003).asList())
                        .handle((results, refusal) -> refusal != null)
                        .toCompletableFuture()
                        .get();
        assertFalse(refusesThree.call());
        configure("core", Map.of("maxIdentities", 2));
        eventually("the limit applies", refusesThree);
        configure("core", Map.of("maxIdentities", "3 or so"));
        // Configuration Admin delivers in order, so the bad settings have been seen once this one has.
        configure("commands", Map.of("operator", "9002"));
        eventually("the operator changes", () -> run("ss:user").contains("9002"));
        assertTrue(refusesThree.call());
    }

    /** U-FACILITY with one SS PDU of 42 bits: TPI INTERROGATE of one SSI. */
    private static String interrogate(int ssi) {
        return "10000 00 0001 00000101010 000011 01001 0001 01 "
                + Integer.toBinaryString(1 << 24 | ssi).substring(1) + " 0 0";
    }

    private static String send(String bits) {
        return "lab:send 9001 \"" + bits + "\"";
    }
}
