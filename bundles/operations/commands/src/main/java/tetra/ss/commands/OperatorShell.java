package tetra.ss.commands;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toUnmodifiableSet;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.Person;
import tetra.ss.api.host.Directory;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.commands.shell.Output;
import tetra.ss.commands.shell.ResultsException;
import tetra.ss.settings.CheckedConfig;

/** Reads and writes for the operator, and knows who that is. */
@Component(
        service = {Shell.class, OperatorShell.class},
        configurationPid = "tetra.ss.commands",
        immediate = true)
@Designate(ocd = CommandsConfig.class)
public final class OperatorShell implements Shell {
    private static final int MAX_WAIT_SECONDS = 60;

    private final Mni network;
    private final Directory directory;
    private final CheckedConfig<CommandsConfig> config;
    private volatile String operator = "";
    private volatile Map<Person, Tsi> logins = Map.of();
    private volatile boolean allowUserChange;

    @Activate
    public OperatorShell(@Reference Directory directory, BundleContext bundle, Map<String, Object> properties) {
        this.directory = directory;
        network = directory.network();
        config = CheckedConfig.open(CommandsConfig.class, bundle, properties, this::check);
        apply(config.get());
    }

    @Modified
    void configure(Map<String, Object> properties) {
        apply(config.update(properties));
    }

    @Deactivate
    void stop() {
        config.close();
    }

    private void check(CommandsConfig settings) {
        if (!settings.operator().isBlank()) {
            identity(settings.operator());
        }
        readLogins(settings.logins());
    }

    private Map<Person, Tsi> readLogins(String text) {
        Map<Person, Tsi> read = new HashMap<>();
        for (String entry : text.isBlank() ? new String[0] : text.split(",", -1)) {
            String[] sides = entry.split("=", -1);
            if (sides.length != 2 || read.put(Person.of(Person.KARAF, sides[0].strip()), identity(sides[1])) != null) {
                throw new IllegalArgumentException("logins names each login once, as in alice=9001, bob=9002");
            }
        }
        return read;
    }

    private void apply(CommandsConfig settings) {
        operator = settings.operator();
        logins = readLogins(settings.logins());
        allowUserChange = settings.allowUserChange();
    }

    boolean hasUser() {
        return actingIdentity().isPresent();
    }

    /** Returns the identity that a person's commands act as. */
    public Optional<Tsi> identityOf(Person person) {
        Map<Person, Tsi> known = logins;
        return known.isEmpty() || !person.way().equals(Person.KARAF)
                ? operator()
                : Optional.ofNullable(known.get(person));
    }

    private Optional<Tsi> operator() {
        return Optional.of(operator).filter(text -> !text.isBlank()).map(this::identity);
    }

    private Optional<Tsi> actingIdentity() {
        return Acting.current().map(acting -> identityOf(acting.person())).orElseGet(this::operator);
    }

    public Mni network() {
        return network;
    }

    /** Reads identities and ranges, with commas between them. */
    List<IdentityRange> ranges(String text) {
        return Stream.of(text.split(",", -1))
                .map(part -> IdentityRange.parse(part.strip(), network))
                .toList();
    }

    void actAs(Tsi user) {
        if (!allowUserChange) {
            throw new IllegalArgumentException("the setting allowUserChange of tetra.ss.commands is off");
        }
        if (directory.kindOf(user) != Directory.Kind.USER) {
            throw new IllegalArgumentException(show(user) + " is not a user");
        }
        operator = user.toString();
    }

    @Override
    public Requester user() {
        return Requester.trusted(actingIdentity()
                .orElseThrow(() -> new ResultsException(
                        logins.isEmpty()
                                ? "the setting operator of tetra.ss.commands names nobody; write a line such as operator = 9001 in etc/tetra.ss.commands.cfg"
                                : "the setting logins of tetra.ss.commands gives your login no identity")));
    }

    @Override
    public Tsi identity(String text) {
        return Tsi.parse(text.strip(), network);
    }

    @Override
    public List<Tsi> identities(String text) {
        return IdentityList.parse(text, network);
    }

    @Override
    public Set<String> options(String[] given, String... allowed) {
        return Stream.of(given)
                .map(word -> Stream.of(allowed)
                        .filter(word::equalsIgnoreCase)
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException(
                                Printable.excerpt(word) + " is not one of " + String.join(", ", allowed))))
                .collect(toUnmodifiableSet());
    }

    @Override
    public String show(Tsi identity) {
        return identity.mni().equals(network) ? Integer.toString(identity.ssi()) : identity.toString();
    }

    @Override
    public String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    @Override
    public <R> String report(List<Tsi> asked, List<R> results, Predicate<R> failed, Function<R, String> describe) {
        String lines = IntStream.range(0, results.size())
                .mapToObj(at -> show(asked.get(at)) + ": " + describe.apply(results.get(at)))
                .collect(joining("\n"));
        if (results.stream().anyMatch(failed)) {
            throw new ResultsException(lines);
        }
        return lines;
    }

    @Override
    public boolean print(String lines) {
        return Output.printPart(lines);
    }

    @Override
    public <T> T await(CompletionStage<T> result) {
        try {
            return result.toCompletableFuture().get(MAX_WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (TimeoutException e) {
            throw new RefusedException(Refusal.FAILED, "no result within " + MAX_WAIT_SECONDS + " s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RefusedException(Refusal.FAILED, "interrupted");
        }
    }
}
