package tetra.ss.licence;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.text.Printable;

/** {@code ss:licence}. */
public final class LicenceCommands {
    static final Map<String, String> PROPERTIES = Map.of(
            "osgi.command.scope",
            "ss",
            "osgi.command.function",
            "licence",
            Shell.USAGE,
            "ss:licence [add \"FILE\" | remove NAME]; each licence file, and whether it is in force");

    private final Licences licences;

    LicenceCommands(Licences licences) {
        this.licences = licences;
    }

    public String licence() {
        List<String> lines = licences.refresh().report(licences.today());
        return lines.isEmpty() ? "no licences" : String.join("\n", lines);
    }

    public String licence(String verb, String file) throws IOException {
        switch (verb) {
            case "add" -> licences.add(Path.of(file));
            case "remove" -> licences.remove(file);
            default -> throw new IllegalArgumentException(Printable.excerpt(verb) + " is not one of add, remove");
        }
        return licence();
    }
}
