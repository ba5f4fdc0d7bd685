package tetra.ss.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Site;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.lab.radio.Heard;

/** A change of the setting {@code lab.network} while the lab runs. */
class LabHostTest {
    private static final Mni HOME = new Mni(901, 1);

    private final List<ProblemSource> health = new ArrayList<>();
    private final LabHost host = new LabHost(framework(BundleContext.class), Map.of());
    private final Lab lab = host.lab();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        lab.close();
    }

    @Test
    void aNewFileAppliesAtOnceAndSparesTheCallsOfRadiosThatItDoesNotChange() throws IOException {
        call(1001, 1002);
        call(1003, 1004);

        List<Heard> heard = change(
                "network 901-1\nsite 1 0 0\nsite 2 0 1\nuser 1001..1002 site 1\nuser 1003 site 2\nuser 1007 site 2");

        assertThat(heard)
                .extracting(one -> one.radio().ssi() + " " + one.pdu().type())
                .containsExactly("1003 D-RELEASE");
        assertThat(lab.switchboard().audiences()).hasSize(1);
        assertThat(lab.sites().all()).extracting(Site::id).containsExactly(1, 2);
        assertThat(lab.kindOf(HOME.tsi(2001))).isEqualTo(Directory.Kind.UNKNOWN);
        call(1007, 1003);
        assertThat(lab.switchboard().audiences()).hasSize(2);
        assertThat(health.get(0).problems()).isEmpty();
    }

    @Test
    void aFileOfAnotherNetworkOrWithAMistakeIsRefusedWithItsCause() throws IOException {
        change("network 262-1\nsite 1 0 0");
        assertThat(health.get(0).problems().toString()).contains("describes network 262-1");
        change("network 901-1\nuser 1 site 9");
        assertThat(health.get(0).problems().toString()).contains("line 2: there is no site 9");
        assertThat(lab.kindOf(HOME.tsi(2001))).isEqualTo(Directory.Kind.GROUP);
    }

    private List<Heard> change(String text) throws IOException {
        Path file = Files.writeString(Files.createTempFile(folder, "lab", ".network"), text);
        return lab.observe(() -> host.configure(Map.of("network", file.toString())));
    }

    private void call(int caller, int called) {
        lab.observe(() -> lab.radio(HOME.tsi(caller))
                .send(USetup.of(
                        0,
                        Hook.DIRECT,
                        Duplex.SIMPLEX,
                        BasicService.speech(CommunicationType.INDIVIDUAL),
                        TransmitRequest.REQUESTED,
                        CallPriority.UNDEFINED,
                        ClirControl.DEFAULT,
                        new Ssi(called))));
    }

    /** A framework with no other bundle and no data area. */
    private <T> T framework(Class<T> type) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> switch (method.getName()) {
                    case "getBundles" -> new Bundle[0];
                    case "getBundle", "getBundleContext" -> framework(method.getReturnType());
                    case "registerService" -> {
                        health.add((ProblemSource) arguments[1]);
                        yield null;
                    }
                    default -> null;
                }));
    }
}
