package tetra.ss.cli.pdu;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.Printable;

/** Turns the lines of {@code decode --json} back into bits. Exits with 1 if any was refused; the others go on. */
@Command(
        name = "encode",
        description = "Reads JSON lines, as decode --json prints them, from standard input and prints bits.",
        sortOptions = false)
public final class EncodeCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @ArgGroup(multiplicity = "1")
    DirectionOptions link = new DirectionOptions();

    @Option(names = "--ss", description = "Every line is an SS PDU. Default: tell from its keys.")
    boolean ss;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final Supplier<InputStream> input;
    private final Supplier<Catalog> catalog;

    /** Reads standard input, and knows the layouts of the services on the class path. */
    public EncodeCommand() {
        this(() -> System.in, Catalog::load);
    }

    EncodeCommand(Supplier<InputStream> input, Supplier<Catalog> catalog) {
        this.input = input;
        this.catalog = catalog;
    }

    @Override
    public Integer call() throws IOException {
        Explainer explainer = new Explainer(catalog.get(), link.direction());
        return new InputLines(input.get()).allAccepted(line -> encodeLine(explainer, line)) ? 0 : 1;
    }

    private boolean encodeLine(Explainer explainer, InputLines.Line line) {
        CommandLine command = requireNonNull(spec, "spec").commandLine();
        try {
            command.getOut().println(encode(explainer, Json.parse(line.text())));
            command.getOut().flush();
            return true;
        } catch (DecodeException | IllegalArgumentException e) {
            command.getErr().println(Printable.escape("error: line " + line.number() + ": " + e.getMessage()));
            command.getErr().flush();
            return false;
        }
    }

    private Bits encode(Explainer explainer, ObjectNode json) {
        if (json.has(Json.ERROR)) {
            throw new IllegalArgumentException("the line holds an error from decode, not a PDU");
        }
        boolean isSs = !CmceEncoder.recognises(json) && (json.has(SsType.FIELD) || json.has(Json.PDU));
        return ss || isSs ? new SsEncoder(explainer).line(json) : CmceEncoder.encode(explainer, json);
    }
}
