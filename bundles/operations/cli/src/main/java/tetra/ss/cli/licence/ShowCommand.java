package tetra.ss.cli.licence;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tetra.ss.licence.file.Keys;
import tetra.ss.licence.file.LicenceFile;
import tetra.ss.licence.file.SmallText;
import tetra.ss.licence.file.Terms;

/** {@code tetra-ss licence show}. */
@Command(name = "show", description = "Prints a licence. With --trust, exits with 1 unless it is genuine and in force.")
final class ShowCommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The licence.")
    Path file = Path.of("");

    @Option(names = "--trust", paramLabel = "PUBLIC_KEY", description = "Checks the signature with this key.")
    @Nullable
    Path trust;

    @Override
    public Integer call() {
        LicenceFile licence = LicenceFile.parse(SmallText.read(file));
        Terms terms = trust == null ? licence.claims() : licence.verify(Keys.readPublic(trust));
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        PrintWriter out = requireNonNull(spec).commandLine().getOut();
        LicenceFile.lines(terms).forEach(out::println);
        out.println("signature: " + (trust == null ? "not checked; give --trust" : "genuine"));
        out.println("today: " + terms.describe(today));
        return trust == null || terms.standing(today).inForce() ? 0 : 1;
    }
}
