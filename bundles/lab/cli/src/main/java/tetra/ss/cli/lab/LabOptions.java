package tetra.ss.cli.lab;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * How to start a lab.
 *
 * @param data where to keep its state; empty for a temporary folder
 * @param without services to leave out
 * @param settings values by {@code bundle.setting}
 * @param production whether to use the shipped defaults in place of the lab's lenient settings
 * @param licence what to use in place of the lab's own licence
 */
record LabOptions(
        Optional<Path> data,
        Set<String> without,
        Map<String, String> settings,
        boolean production,
        Optional<LabLicensing.Given> licence) {}
