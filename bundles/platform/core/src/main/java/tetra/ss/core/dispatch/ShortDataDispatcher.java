package tetra.ss.core.dispatch;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.ShortData;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.Settings;

/** Asks Area Selection where a short data or status message may go. */
public final class ShortDataDispatcher {
    private static final Coverage NOWHERE = Coverage.ofSites(IntStream.empty());

    private final HoldGate gate;
    private final Admission admission;
    private final Supplier<Settings> settings;
    private final ServiceRegistry registry;

    public ShortDataDispatcher(
            HoldGate gate, Admission admission, Supplier<Settings> settings, ServiceRegistry registry) {
        this.gate = gate;
        this.admission = admission;
        this.settings = settings;
        this.registry = registry;
    }

    public CompletionStage<Coverage> accept(ShortData message) {
        if (message.emergency() || message.areaSelection() == 0) {
            return completedFuture(Coverage.EVERYWHERE);
        }
        CompletableFuture<Coverage> result = new CompletableFuture<>();
        if (!admission.admit(false, result, () -> gate.pass(() -> ask(message, result)))) {
            result.complete(withoutArea());
        }
        return result;
    }

    private void ask(ShortData message, CompletableFuture<Coverage> result) {
        registry.slots().stream()
                .filter(slot -> slot.isUsable()
                        && registry.isLicensed(slot)
                        && slot.descriptor().orElseThrow().type().equals(SsType.AS))
                .findFirst()
                .ifPresentOrElse(
                        slot -> slot.call(
                                service -> requireNonNull(service.decideShortData(message)),
                                coverage -> result.complete(coverage.isLimited() ? coverage : withoutArea()),
                                fault -> result.complete(withoutArea())),
                        () -> result.complete(withoutArea()));
    }

    private Coverage withoutArea() {
        return settings.get().rejectWithoutAreaSelection() ? NOWHERE : Coverage.EVERYWHERE;
    }
}
