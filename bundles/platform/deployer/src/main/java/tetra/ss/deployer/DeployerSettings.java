package tetra.ss.deployer;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The settings, checked as a whole. */
record DeployerSettings(
        Duration probation,
        int toleratedFaults,
        Duration activation,
        Optional<Path> trustedCertificates,
        Optional<Path> watchedFolder) {
    static DeployerSettings of(DeployerConfig config) {
        if (config.probationSeconds() < 0 || config.toleratedFaults() < 0 || config.activationSeconds() < 1) {
            throw new IllegalArgumentException(
                    "probationSeconds and toleratedFaults are at least 0, and activationSeconds at least 1");
        }
        return new DeployerSettings(
                Duration.ofSeconds(config.probationSeconds()),
                config.toleratedFaults(),
                Duration.ofSeconds(config.activationSeconds()),
                path(config.trustedCertificates()),
                path(config.watchedFolder()));
    }

    private static Optional<Path> path(String setting) {
        return setting.isBlank() ? Optional.empty() : Optional.of(Path.of(setting));
    }
}
