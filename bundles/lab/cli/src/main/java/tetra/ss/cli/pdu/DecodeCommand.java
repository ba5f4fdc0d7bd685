package tetra.ss.cli.pdu;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.text.Printable;

/** Explains PDUs. Exits with 1 if any could not be read; the others are still shown. */
@Command(name = "decode", description = "Explains a CMCE PDU or an SS PDU, field by field.", sortOptions = false)
public final class DecodeCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @ArgGroup(multiplicity = "1")
    DirectionOptions link = new DirectionOptions();

    @Option(names = "--ss", description = "The input is an SS PDU, not a CMCE PDU.")
    boolean ss;

    @Option(names = "--json", description = "Print one JSON object for each PDU, which encode reads back.")
    boolean json;

    @Option(names = "--length", paramLabel = "BITS", description = "The input is hex, and holds this many bits.")
    @Nullable
    Integer length;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Parameters(
            paramLabel = "BITS",
            description = "Bits, or hex with a length as in 301B2D00/25. Default: one PDU a line from standard input.")
    List<String> words = new ArrayList<>();

    private final Supplier<InputStream> input;
    private final Supplier<Catalog> catalog;
    private boolean shownAny;

    /** Reads standard input, and knows the layouts of the services on the class path. */
    public DecodeCommand() {
        this(() -> System.in, Catalog::load);
    }

    DecodeCommand(Supplier<InputStream> input, Supplier<Catalog> catalog) {
        this.input = input;
        this.catalog = catalog;
    }

    @Override
    public Integer call() throws IOException {
        if (length != null && length < 0) {
            throw new ParameterException(commandLine(), "--length must not be negative");
        }
        Explainer explainer = new Explainer(catalog.get(), link.direction());
        boolean accepted = words.isEmpty()
                ? new InputLines(input.get())
                        .allAccepted(line -> decode(explainer, line::text, "line " + line.number() + ": "))
                : decode(explainer, () -> String.join(" ", words), "");
        return accepted ? 0 : 1;
    }

    private boolean decode(Explainer explainer, Supplier<String> text, String place) {
        Bits bits;
        try {
            bits = BitsInput.parse(text.get(), length == null ? OptionalInt.empty() : OptionalInt.of(length));
        } catch (IllegalArgumentException e) {
            refuse(e, place);
            return false;
        }
        Explanation pdu = ss ? explainer.ss(bits) : explainer.cmce(bits);
        if (!json) {
            showTable(TextView.lines(explainer, pdu, !ss));
        } else if (pdu.error().isEmpty()) {
            JsonView view = new JsonView(explainer);
            print(commandLine().getOut(), Json.line(ss ? view.ss(pdu) : view.cmce(pdu)));
        }
        pdu.error().ifPresent(error -> refuse(error, place));
        return pdu.error().isEmpty();
    }

    private void showTable(List<String> lines) {
        String gap = shownAny ? System.lineSeparator() : "";
        print(commandLine().getOut(), gap + String.join(System.lineSeparator(), lines));
        shownAny = true;
    }

    private void refuse(RuntimeException failure, String place) {
        if (json) {
            print(commandLine().getOut(), Json.line(JsonView.error(failure)));
        } else {
            print(commandLine().getErr(), Printable.escape("error: " + place + failure.getMessage()));
        }
    }

    private static void print(PrintWriter to, String text) {
        to.println(text);
        to.flush();
    }

    private CommandLine commandLine() {
        return requireNonNull(spec, "spec").commandLine();
    }
}
