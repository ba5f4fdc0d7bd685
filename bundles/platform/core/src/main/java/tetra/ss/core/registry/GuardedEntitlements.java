package tetra.ss.core.registry;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.core.run.Counters;

/** The installed entitlement service, if any, made safe: absent or throwing, it allows nothing. Thread-safe. */
public final class GuardedEntitlements implements Entitlements {
    private final Supplier<@Nullable Entitlements> installed;
    private final Counters counters;

    public GuardedEntitlements(Supplier<@Nullable Entitlements> installed, Counters counters) {
        this.installed = installed;
        this.counters = counters;
    }

    @Override
    public boolean allows(String feature) {
        return ask(source -> source.allows(feature), false);
    }

    @Override
    public OptionalInt limit(String name) {
        return ask(source -> source.limit(name), OptionalInt.of(0));
    }

    @Override
    public Optional<LocalDate> lastDay(String feature) {
        return ask(source -> source.lastDay(feature), Optional.empty());
    }

    @Override
    public Object revision() {
        return ask(source -> requireNonNull(source.revision()), new Object());
    }

    private <T> T ask(Function<Entitlements, T> question, T otherwise) {
        Entitlements source = installed.get();
        try {
            return source == null ? otherwise : question.apply(source);
        } catch (RuntimeException | Error e) {
            counters.count("faults.entitlements");
            return otherwise;
        }
    }
}
