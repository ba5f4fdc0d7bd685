package tetra.ss.cli.lab;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options of {@code lab --console}. */
final class ConsoleOptions {
    @Option(
            names = "--console",
            required = true,
            description = "Serves the web console on loopback, with a new password.")
    boolean wanted;

    @Option(names = "--console-port", paramLabel = "PORT", description = "8080 by default; 0 takes any free port.")
    int port = 8080;

    @Option(
            names = "--console-admin",
            paramLabel = "ID",
            description = "The user who logs in to all of it; 9001 by default.")
    String admin = "9001";

    @Option(
            names = "--console-viewer",
            split = ",",
            paramLabel = "ID",
            description = "Further users, who reach only the TETRA page.")
    List<String> viewers = new ArrayList<>();
}
