package tetra.ss.osgi;

import static org.junit.Assert.assertFalse;

import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceRegistration;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.operations.Status;

public class HealthIT extends RunningSwitch {
    @Test
    public void eachAilmentIsNamedWithWhatToDoAndPassesWithItsCause() throws Exception {
        // As in a switch that has no call control.
        configure("al", Map.of("callControl.target", "(offered=never)"));
        Bundle al = install("al");
        expect("al", "al CRITICAL", "the switch offers no CallControl. Have the host adapter register");

        al.stop();
        configure("al", Map.of("dialect", "latin"));
        al.start();
        expect("al", "al WARN", "service al is active", "dialect is \"latin\"");
        run("ss:undeploy al", "lab:call 1001 2001");
        assertFalse("nothing waits for it", service(Status.class).counters().containsKey("held"));
        assertFalse(run("(ss:health)").contains("\nal "));

        Bundle tpi = install("tpi");
        expect("tpi", "tpi OK", "service tpi is active");
        tpi.stop();
        expect("core", "core TEMPORARILY_UNAVAILABLE", "service tpi is away");
        tpi.start();
        expect("core", "core OK");

        expectedFaults.add("faults.entitlements");
        Entitlements broken = feature -> {
            throw new IllegalStateException();
        };
        ServiceRegistration<Entitlements> inFront = context.registerService(
                Entitlements.class, broken, new Hashtable<>(Map.of(Constants.SERVICE_RANKING, 1)));
        expect("tpi", "tpi WARN", "is not licensed");
        inFront.unregister();
        expect("core", "core WARN", "the entitlement service threw");
        run("lab:advance 301");
        expect("core", "core OK");
    }

    @Test
    public void aVendorsBundleGetsACheckThatShowsItsProblems() throws Exception {
        String vendor = context.getBundle().getSymbolicName();
        ServiceRegistration<ProblemSource> source = context.registerService(
                ProblemSource.class, () -> List.of(Problem.warning("the fan has stopped", "Replace it")), null);
        expect(vendor, " WARN", "the fan has stopped. Replace it.");
        source.unregister();
        expect(vendor, " OK");

        context.registerService(
                ProblemSource.class,
                () -> {
                    throw new IllegalStateException();
                },
                null);
        expect(vendor, " CRITICAL", "it threw java.lang.IllegalStateException");
    }

    private void expect(String check, String... texts) throws Exception {
        try {
            eventually(
                    List.of(texts).toString(),
                    () -> Stream.of(texts).allMatch(run("(ss:health " + check + ")")::contains));
        } catch (AssertionError e) {
            throw new AssertionError(run("(ss:health)"), e);
        }
    }
}
