package tetra.ss.core.audit;

import java.nio.file.Path;
import tetra.ss.api.audit.ArchiveName;

/**
 * Core's settings for the trail.
 *
 * @param checkpointFile empty for one beside the key
 * @param archiveFolder likewise
 * @param archiveAfterDays 0 for never
 */
public record TrailSettings(Path keyFile, String checkpointFile, String archiveFolder, int archiveAfterDays) {
    Path archivePath() {
        return (archiveFolder.isBlank() ? keyFile.resolveSibling(ArchiveName.DEFAULT_FOLDER) : Path.of(archiveFolder))
                .toAbsolutePath();
    }
}
