package tetra.ss.cli;

import picocli.CommandLine;

/** Commands that another jar on the class path adds to {@code tetra-ss}. It names its class in {@code META-INF/services}. */
public interface CommandSet {
    /** Adds the commands to the root, which has the operator's own already. */
    void addTo(CommandLine root);
}
