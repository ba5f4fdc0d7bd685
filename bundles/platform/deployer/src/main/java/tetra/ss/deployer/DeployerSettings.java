package tetra.ss.deployer;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The settings in use. */
record DeployerSettings(
        Duration probation,
        int toleratedFaults,
        Duration activation,
        Optional<Path> trustedCertificates,
        Optional<Path> watchedFolder,
        Path home) {
    /** Throws {@link IllegalArgumentException} for a text that cannot be a path. */
    static DeployerSettings of(DeployerConfig config) {
        return new DeployerSettings(
                Duration.ofSeconds(config.probationSeconds()),
                config.toleratedFaults(),
                Duration.ofSeconds(config.activationSeconds()),
                path(config.trustedCertificates()),
                path(config.watchedFolder()),
                path(config.home())
                        .orElseThrow(() -> new IllegalArgumentException("home must be a path"))
                        .toAbsolutePath()
                        .normalize());
    }

    private static Optional<Path> path(String setting) {
        return setting.isBlank() ? Optional.empty() : Optional.of(Path.of(setting));
    }
}
