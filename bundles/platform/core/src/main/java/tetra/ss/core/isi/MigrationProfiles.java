package tetra.ss.core.isi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.Sequencer;
import tetra.ss.core.run.Settings;

/** Gathers a migrating user's profiles from the services, and hands a visitor's out to them. */
public final class MigrationProfiles implements IsiProfiles {
    private final HoldGate gate;
    private final Admission admission;
    private final Supplier<Settings> settings;
    private final ServiceRegistry registry;
    private final Directory directory;
    private final Sequencer<Tsi> order;

    public MigrationProfiles(
            CoreThread thread,
            HoldGate gate,
            Admission admission,
            Supplier<Settings> settings,
            ServiceRegistry registry,
            Directory directory) {
        this.gate = gate;
        this.admission = admission;
        this.settings = settings;
        this.registry = registry;
        this.directory = directory;
        order = new Sequencer<>(thread::later);
    }

    @Override
    public CompletionStage<List<Bits>> export(Tsi user) {
        return export(user, service -> profileOf(user, service));
    }

    @Override
    public CompletionStage<List<Bits>> exportGroup(Tsi group) {
        return export(group, service -> service.exportGroupProfile(group));
    }

    private CompletionStage<List<Bits>> export(Tsi user, Function<SupplementaryService, Optional<Bits>> hook) {
        if (!user.mni().equals(directory.network())) {
            return failedFuture(new RefusedException(Refusal.INVALID, "only a user's home exports their profiles"));
        }
        return gather(
                user, (slot, service) -> completedFuture(isLicensed(slot) ? hook.apply(service) : Optional.empty()));
    }

    @Override
    public CompletionStage<List<Bits>> adopt(Tsi visitor, List<Bits> profiles) {
        return adopt(visitor, profiles, (service, profile) -> service.adoptProfile(visitor, profile));
    }

    @Override
    public CompletionStage<List<Bits>> adoptGroup(Tsi group, List<Bits> profiles) {
        return adopt(group, profiles, (service, profile) -> service.adoptGroupProfile(group, profile));
    }

    private CompletionStage<List<Bits>> adopt(
            Tsi visitor,
            List<Bits> profiles,
            BiFunction<SupplementaryService, Optional<Bits>, CompletionStage<Optional<Bits>>> hook) {
        if (visitor.mni().equals(directory.network())) {
            return failedFuture(new RefusedException(Refusal.INVALID, "a user is no visitor at home"));
        }
        List<Bits> given = List.copyOf(profiles);
        return gather(
                visitor,
                (slot, service) -> hook.apply(
                        service,
                        given.stream()
                                .filter(profile -> isLicensed(slot)
                                        && profile.length() >= SsType.WIDTH
                                        && profile.uint(0, SsType.WIDTH)
                                                == slot.descriptor()
                                                        .orElseThrow()
                                                        .type()
                                                        .code())
                                .findFirst()));
    }

    /** An export is no request, so a refusal is the service's fault. */
    private static Optional<Bits> profileOf(Tsi user, SupplementaryService service) {
        try {
            return service.exportProfile(user);
        } catch (RefusedException | DecodeException e) {
            throw new IllegalStateException(e);
        }
    }

    private boolean isLicensed(ServiceSlot slot) {
        return registry.isLicensed(slot) && registry.allows(PduRouter.FEATURE);
    }

    private CompletionStage<List<Bits>> gather(
            Tsi user, BiFunction<ServiceSlot, SupplementaryService, CompletionStage<Optional<Bits>>> hook) {
        CompletableFuture<List<Bits>> result = new CompletableFuture<>();
        Consumer<List<Bits>> done = found -> {
            order.done(user);
            result.complete(List.copyOf(found));
        };
        if (!admission.admit(
                false,
                result,
                () -> order.run(
                        user, () -> next(List.copyOf(registry.slots()).iterator(), hook, new ArrayList<>(), done)))) {
            result.completeExceptionally(new RefusedException(Refusal.BUSY, "core is overloaded or stopping"));
        }
        return result;
    }

    private void next(
            Iterator<ServiceSlot> slots,
            BiFunction<ServiceSlot, SupplementaryService, CompletionStage<Optional<Bits>>> hook,
            List<Bits> found,
            Consumer<List<Bits>> done) {
        if (!slots.hasNext()) {
            done.accept(found);
            return;
        }
        ServiceSlot slot = slots.next();
        gate.pass(
                slot::isAway,
                () -> slot.callAndSettle(
                        settings.get().requestTimeoutMillis(),
                        service -> hook.apply(slot, service),
                        own -> {
                            own.ifPresent(found::add);
                            next(slots, hook, found, done);
                        },
                        fault -> next(slots, hook, found, done)));
    }
}
