package tetra.ss.deployer.swap;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import tetra.ss.deployer.swap.StepFile.Member;
import tetra.ss.deployer.swap.StepFile.State;

/**
 * The activator of the temporary bundle that carries a step out. It starts before all else, so after a crash it ends the
 * step even if no deployer could start. It and the deployer share no classes, and meet through JDK interfaces:
 *
 * <ul>
 *   <li>It registers a {@link Supplier} that sets it to work, and a {@link BooleanSupplier} that is true until it is done.
 *   <li>The deployer registers a {@link Callable}, with the property {@link #DEPLOYER}, that looks at the result of a
 *       swap. It returns words for the operator, or throws to have the swap undone.
 * </ul>
 */
public final class StepRunner implements BundleActivator {
    public static final String DEPLOYER = "tetra.ss.deployer.step";
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    @Override
    public void start(BundleContext context) throws IOException {
        Work work = new Work(context.getBundle(), context.getBundle(0).getBundleContext());
        work.endAfterRestart();
        context.registerService(
                new String[] {Supplier.class.getName(), BooleanSupplier.class.getName()},
                work,
                FrameworkUtil.asDictionary(Map.of()));
    }

    @Override
    public void stop(BundleContext context) {}

    private static final class Work implements Supplier<CompletableFuture<String>>, BooleanSupplier {
        private final Bundle runner;
        // The runner's own context ends when the deployer has recorded the outcome.
        private final BundleContext framework;
        private volatile @Nullable CompletableFuture<String> work;

        Work(Bundle runner, BundleContext framework) {
            this.runner = runner;
            this.framework = framework;
        }

        @Override
        public CompletableFuture<String> get() {
            CompletableFuture<String> result = new CompletableFuture<>();
            work = result;
            return result.completeAsync(this::run, task -> new Thread(task, "tetra-ss release step").start());
        }

        @Override
        public boolean getAsBoolean() {
            CompletableFuture<String> last = work;
            return last != null && !last.isDone();
        }

        void endAfterRestart() throws IOException {
            Optional<StepFile> found = StepFile.read(runner);
            if (found.isEmpty() || found.get().hasEnded() || !found.get().predates(framework)) {
                return;
            }
            StepFile step = found.get();
            String why = step.state() == State.UNDOING ? step.note() : "the switch stopped in mid-change";
            // Once a one-way version has run at all, the old one may be unable to read the state.
            if (step.isOneWay()
                    && step.state() == State.SWAPPING
                    && swapIn(step).isEmpty()) {
                step.moveTo(State.COMMITTED, why, framework);
            } else {
                undo(step, why);
            }
        }

        private String run() {
            try {
                StepFile step = StepFile.read(runner).orElseThrow();
                if (step.state() != State.SWAPPING) {
                    undo(step, step.note());
                    return report(step);
                }
                Optional<String> failure = swapIn(step);
                if (failure.isEmpty()) {
                    try {
                        return askDeployer(step);
                    } catch (Exception | LinkageError e) {
                        failure = Optional.of(reason(e));
                    }
                }
                undo(step, "it did not start: " + failure.get());
                throw new IllegalArgumentException(report(step));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private Optional<String> swapIn(StepFile step) {
            try {
                return new BundleSwap(framework, step, Member::to)
                        .run().stream().findFirst();
            } catch (IOException | BundleException | RuntimeException e) {
                return Optional.of(reason(e));
            }
        }

        private void undo(StepFile step, String why) throws IOException {
            try {
                step.moveTo(State.UNDOING, why, framework);
            } catch (IOException expected) {
                // A full disk must not keep a bad version in charge. The write below reports it.
            }
            try {
                List<String> failures = new BundleSwap(framework, step, Member::from).run();
                step.moveTo(
                        State.ROLLED_BACK,
                        failures.isEmpty() ? why : why + "; then these did not start: " + String.join("; ", failures),
                        framework);
            } catch (IOException | BundleException | RuntimeException e) {
                step.moveTo(State.STUCK, why + "; then: " + reason(e), framework);
            }
        }

        private String report(StepFile step) {
            if (step.state() == State.STUCK) {
                throw new IllegalStateException("the step could not be rolled back: " + step.note());
            }
            try {
                return askDeployer(step);
            } catch (Exception | LinkageError e) {
                return "rolled back: " + step.note() + "; the deployer has not recorded that yet: " + reason(e);
            }
        }

        private String askDeployer(StepFile step) throws Exception {
            long begun = System.nanoTime();
            do {
                Optional<Callable<?>> deployer = deployer();
                if (deployer.isPresent()) {
                    return String.valueOf(deployer.get().call());
                }
                LockSupport.parkNanos(POLL_NANOS);
            } while (System.nanoTime() - begun < step.patience().toNanos());
            throw new BundleException("no deployer has taken the step over");
        }

        private Optional<Callable<?>> deployer() throws InvalidSyntaxException {
            ServiceReference<?>[] found =
                    framework.getServiceReferences(Callable.class.getName(), "(" + DEPLOYER + "=*)");
            return Optional.ofNullable(found == null ? null : (Callable<?>) framework.getService(found[0]));
        }

        private static String reason(Throwable failure) {
            return failure instanceof BundleException ? String.valueOf(failure.getMessage()) : failure.toString();
        }
    }
}
