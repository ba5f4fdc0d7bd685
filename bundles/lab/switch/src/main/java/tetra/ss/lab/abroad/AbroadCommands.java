package tetra.ss.lab.abroad;

import org.apache.felix.service.command.CommandSession;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;
import tetra.ss.lab.Lab;
import tetra.ss.lab.LabConnection;
import tetra.ss.lab.radio.Radio;
import tetra.ss.lab.shell.Transcript;

/** Commands that reach into the second network. */
@Component(
        service = AbroadCommands.class,
        property = {
            "osgi.command.scope=lab",
            "osgi.command.function=abroad",
            "osgi.command.function=migrate",
            Shell.USAGE
                    + "=lab:abroad SCOPE:COMMAND [ARGUMENT...]; runs a service's or an ss: command in 901-2, as dispatcher 9001",
            Shell.USAGE + "=lab:migrate SSI NETWORK; the radio registers there, and its profiles follow"
        })
public final class AbroadCommands {
    private final SecondNetwork second;
    private final Lab lab;
    private final Shell shell;
    private final Transcript transcript;

    @Activate
    public AbroadCommands(
            @Reference SecondNetwork second,
            @Reference LabConnection connection,
            @Reference Shell shell,
            @Reference Transcript transcript) {
        this.second = second;
        lab = connection.lab();
        this.shell = shell;
        this.transcript = transcript;
    }

    public @Nullable Object abroad(CommandSession session, String command, Object... arguments) throws Exception {
        if (!command.matches("[a-z]+:[a-z]+")) {
            throw new IllegalArgumentException(Printable.excerpt(command) + " is not SCOPE:COMMAND");
        }
        String[] name = command.split(":", 2);
        BundleContext there = second.context();
        ServiceReference<?>[] found = there.getAllServiceReferences(
                null,
                "(&(osgi.command.scope=" + name[0] + ")(osgi.command.function=" + name[1] + ")(" + Shell.USAGE
                        + "=*))");
        if (found == null) {
            throw new IllegalArgumentException("the second network has no command " + command);
        }
        // As variables, so that the arguments are not read as Gogo's syntax a second time.
        StringBuilder call = new StringBuilder("$_abroad ").append(name[1]);
        session.put("_abroad", there.getService(found[0]));
        for (int at = 0; at < arguments.length; at++) {
            session.put("_abroad" + at, arguments[at]);
            call.append(" $_abroad").append(at);
        }
        try {
            return session.execute(call);
        } finally {
            session.put("_abroad", null);
            there.ungetService(found[0]);
        }
    }

    public @Nullable String migrate(String radio, String network) {
        Radio moving = lab.radio(shell.identity(radio));
        return transcript.show(lab.observe(() -> lab.migrate(moving, Mni.parse(network))));
    }
}
