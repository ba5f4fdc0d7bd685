package tetra.ss.deployer.swap;

import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import tetra.ss.deployer.disk.AtomicFiles;

/**
 * The plan and the state of a step, in the data area of the runner's bundle. One version of the deployer writes it and
 * the next may read it, so a key keeps its meaning for good. Not thread-safe; the state says whose turn it is to write.
 */
public final class StepFile {
    /** Where a step stands. */
    public enum State {
        /** The new bundles are going in, or the deployer is looking at them for the first time. */
        SWAPPING,
        ON_PROBATION,
        /** The old bundles are to come back. */
        UNDOING,
        /** The old bundles could not be put back. */
        STUCK,
        COMMITTED,
        ROLLED_BACK
    }

    /** One bundle of the step. An empty jar stands for the bundle not being installed. */
    public record Member(String name, Optional<Path> from, Optional<Path> to, int startLevel) {}

    private final Path file;
    private final Properties values = new Properties();

    private StepFile(Bundle runner) {
        file = runner.getDataFile("step.properties").toPath();
    }

    /**
     * Begins a plan, which the first {@link #moveTo} writes.
     *
     * @param running the bundles that run once the step has ended, if they are installed then
     */
    public static StepFile plan(
            Bundle runner, List<Member> members, Collection<String> running, Duration patience, boolean oneWay) {
        StepFile step = new StepFile(runner);
        step.put("members", members.stream().map(Member::name).toList());
        for (Member member : members) {
            step.values.setProperty(
                    "from." + member.name(), member.from().map(Path::toString).orElse(""));
            step.values.setProperty(
                    "to." + member.name(), member.to().map(Path::toString).orElse(""));
            step.values.setProperty("level." + member.name(), Integer.toString(member.startLevel()));
        }
        step.put("running", running);
        step.values.setProperty("patience", patience.toString());
        step.values.setProperty("oneWay", Boolean.toString(oneWay));
        return step;
    }

    /** Returns empty if the process ended before the plan was written, and so before anything was changed. */
    public static Optional<StepFile> read(Bundle runner) throws IOException {
        StepFile step = new StepFile(runner);
        if (!Files.exists(step.file)) {
            return Optional.empty();
        }
        try (Reader in = Files.newBufferedReader(step.file)) {
            step.values.load(in);
        }
        return Optional.of(step);
    }

    public void moveTo(State state, String note, BundleContext context) throws IOException {
        values.setProperty("state", state.name());
        values.setProperty("note", note);
        values.setProperty("framework", context.getProperty(Constants.FRAMEWORK_UUID));
        StringWriter text = new StringWriter();
        values.store(text, null);
        AtomicFiles.write(file, text.toString());
    }

    /** Tells whether the framework has been started again since the last {@link #moveTo}. */
    public boolean predates(BundleContext context) {
        return !text("framework").equals(context.getProperty(Constants.FRAMEWORK_UUID));
    }

    public State state() {
        return State.valueOf(text("state"));
    }

    public boolean hasEnded() {
        return state() == State.COMMITTED || state() == State.ROLLED_BACK;
    }

    public String note() {
        return text("note");
    }

    public List<Member> members() {
        return get("members").stream()
                .map(name -> new Member(
                        name, path("from." + name), path("to." + name), Integer.parseInt(text("level." + name))))
                .toList();
    }

    public List<String> running() {
        return get("running");
    }

    public Duration patience() {
        return Duration.parse(text("patience"));
    }

    public boolean isOneWay() {
        return Boolean.parseBoolean(text("oneWay"));
    }

    /** Keeps lines of text, such as what one deployer has to tell the next. */
    public void put(String key, Collection<String> lines) {
        values.setProperty(key, String.join("\n", lines));
    }

    public List<String> get(String key) {
        return text(key).lines().toList();
    }

    private Optional<Path> path(String key) {
        return Optional.of(text(key)).filter(text -> !text.isEmpty()).map(Path::of);
    }

    private String text(String key) {
        return values.getProperty(key, "");
    }
}
