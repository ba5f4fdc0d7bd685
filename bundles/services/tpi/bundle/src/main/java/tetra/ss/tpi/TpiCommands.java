package tetra.ss.tpi;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.codec.text.Printable;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** The {@code tpi:} shell commands. */
@Component(
        service = TpiCommands.class,
        property = {
            "osgi.command.scope=tpi",
            "osgi.command.function=activate",
            "osgi.command.function=deactivate",
            "osgi.command.function=define",
            "osgi.command.function=interrogate",
            "osgi.command.function=find",
            Shell.USAGE + "=tpi:activate IDS [speech] [data] [name] [priority] [identity]; all of them by default",
            Shell.USAGE + "=tpi:deactivate IDS [speech] [data]",
            Shell.USAGE + "=tpi:define IDS \"NAME\"; an empty name deletes it",
            Shell.USAGE + "=tpi:interrogate IDS",
            Shell.USAGE + "=tpi:find \"NAME\"; who bears it"
        })
public final class TpiCommands {
    private final TalkingPartyIdentification tpi;
    private final Shell shell;

    @Activate
    public TpiCommands(@Reference TalkingPartyIdentification tpi, @Reference Shell shell) {
        this.tpi = tpi;
        this.shell = shell;
    }

    public String activate(String parties, String... words) {
        Set<String> given = shell.options(words, "speech", "data", "name", "priority", "identity");
        boolean everything = Collections.disjoint(given, Set.of("name", "priority", "identity"));
        return set(
                parties,
                given,
                Delivery.activated(everything || given.contains("name"), everything || given.contains("priority")));
    }

    public String deactivate(String parties, String... words) {
        return set(parties, shell.options(words, "speech", "data"), Delivery.NOTHING);
    }

    public String define(String users, String name) {
        List<Tsi> named = shell.identities(users);
        return report(named, tpi.define(shell.user(), named, List.of(MnemonicName.of(name))));
    }

    public String interrogate(String parties) {
        List<Tsi> asked = shell.identities(parties);
        return report(asked, tpi.interrogate(shell.user(), asked));
    }

    public String find(String name) {
        List<Result> found = shell.await(tpi.interrogateByName(shell.user(), MnemonicName.of(name)));
        if (found.get(0) instanceof Result.Failure failure) {
            throw new IllegalArgumentException(Printable.quote(name) + ": " + shell.words(failure));
        }
        return found.stream()
                .map(Result.Profile.class::cast)
                .map(profile -> shell.show(profile.party()) + ": " + describe(profile))
                .collect(joining("\n"));
    }

    private String set(String parties, Set<String> given, Delivery delivery) {
        Optional<Delivery> wanted = Optional.of(delivery);
        ActivationRequest request = new ActivationRequest(
                wanted.filter(unused -> given.contains("speech") || !given.contains("data")),
                wanted.filter(unused -> given.contains("data") || !given.contains("speech")));
        List<Tsi> asked = shell.identities(parties);
        return report(asked, tpi.activate(shell.user(), asked, request));
    }

    private String report(List<Tsi> asked, CompletionStage<List<Result>> pending) {
        return shell.report(asked, shell.await(pending), Result.Failure.class::isInstance, this::describe);
    }

    private String describe(Result result) {
        if (!(result instanceof Result.Profile profile)) {
            return shell.words((Result.Failure) result);
        }
        String name = profile.name().isEmpty()
                ? "no name"
                : Printable.quote(profile.name().text().orElseThrow());
        return name + "; speech " + describe(profile.state().speech()) + "; data "
                + describe(profile.state().data());
    }

    private String describe(Optional<Delivery> delivery) {
        return delivery.map(set -> set.isActivated() ? "with " + shell.words(set) : "off")
                .orElse("not subscribed");
    }
}
