package tetra.ss.scenarios.monitor;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.al.AlLayouts;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.pdu.DlLayouts;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.pdu.TpiLayouts;

/** A lab with the four services and their layouts. */
final class Watched {
    final Tpi tpi;
    final Al al;
    final Dl dl;
    final Monitor monitor;

    Watched(Rig rig) {
        tpi = rig.install(new Tpi(rig.core()));
        al = rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
        dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
        Stream.of(new TpiLayouts(), new AlLayouts(), new DlLayouts())
                .forEach(rig.core().installed()::add);
        monitor = rig.core().monitor();
    }

    Trace traceFor(int viewer) {
        return monitor.trace(Rig.user(viewer), List.of());
    }

    static List<TraceMessage> take(Trace trace) {
        try {
            return trace.take(Duration.ZERO);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    static List<String> arrows(Trace trace) {
        return take(trace).stream()
                .map(message -> message.from().name() + ">" + message.to().name() + " " + message.title())
                .toList();
    }
}
