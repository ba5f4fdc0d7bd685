package tetra.ss.provisioning;

import java.nio.file.Path;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Shell;
import tetra.ss.provisioning.backup.Backups;

/** The commands that back up and restore. */
@Component(
        service = BackupCommands.class,
        property = {
            "osgi.command.scope=ss",
            "osgi.command.function=backup",
            "osgi.command.function=restore",
            Shell.USAGE + "=ss:backup \"FILE\"; writes definitions, watches, grants and the audit trail to a new file",
            Shell.USAGE + "=ss:restore \"FILE\" [dry-run]; makes definitions, watches and grants what that back-up has"
        })
public final class BackupCommands {
    private final Backups backups;
    private final Shell shell;

    @Activate
    public BackupCommands(@Reference Backups backups, @Reference Shell shell) {
        this.backups = backups;
        this.shell = shell;
    }

    public String backup(String file) {
        return backups.backUp(shell.user(), Path.of(file));
    }

    public String restore(String file, String... words) {
        return backups.restore(
                shell.user(), Path.of(file), !shell.options(words, "dry-run").isEmpty());
    }
}
