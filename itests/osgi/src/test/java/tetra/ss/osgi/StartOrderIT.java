package tetra.ss.osgi;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.Test;
import org.osgi.framework.Bundle;

public class StartOrderIT extends DeployingSwitch {
    private static final int ORDERS = 6;

    @Test
    public void eachServiceWorksAloneInWhateverOrderTheBundlesStart() throws Exception {
        Random random = new Random(392);
        for (String service : Interrogations.SERVICES) {
            Bundle only = install(service);
            List<Bundle> ours = new ArrayList<>(Stream.of(context.getBundles())
                    .filter(bundle -> String.valueOf(bundle.getSymbolicName()).startsWith("tetra.ss."))
                    .toList());
            for (int order = 0; order < ORDERS; order++) {
                for (Bundle bundle : ours) {
                    bundle.stop();
                }
                Collections.shuffle(ours, random);
                for (Bundle bundle : ours) {
                    bundle.start();
                }
                String heard = run("lab:send 9001 \"" + Interrogations.of(service, 1001) + "\"");
                assertHeard(ours + "\n" + heard, 9001, Interrogations.answer(service));
                assertHas(run("ss:status"), service + " active");
            }
            only.uninstall();
            run("lab:advance 60");
        }
    }
}
