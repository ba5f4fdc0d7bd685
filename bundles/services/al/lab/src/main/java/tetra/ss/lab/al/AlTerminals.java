package tetra.ss.lab.al;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Option;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.Radios;
import tetra.ss.lab.api.Terminal;
import tetra.ss.settings.CheckedConfig;

/** Puts AL into every radio, in the network's dialect, and gives the {@code lab:al} command that works it. */
@Component(
        immediate = true,
        configurationPid = "tetra.ss.al",
        property = {
            "osgi.command.scope=lab",
            "osgi.command.function=al",
            Shell.USAGE
                    + "=lab:al SSI invoke ID [SECOND] | ask LISTENER | add SECOND | interrogate IDS | respond RESULT; the radio's own AL primitives"
        })
public final class AlTerminals implements Application {
    /** The settings of the network's AL that its radios must agree with. */
    public @interface Agreed {
        @AttributeDefinition(options = {@Option(value = Dialect.CURRENT), @Option(value = Dialect.DRAFT)})
        String dialect() default Dialect.CURRENT;
    }

    private final Map<Terminal, AlTerminal> terminals = new LinkedHashMap<>();
    private final CheckedConfig<Agreed> agreed = CheckedConfig.of(Agreed.class, Map.of());
    private final Radios lab;
    private final Shell shell;
    private volatile Dialect dialect;

    @Activate
    public AlTerminals(@Reference Radios lab, @Reference Shell shell, Map<String, Object> properties) {
        this.lab = lab;
        this.shell = shell;
        dialect = dialectOf(properties);
        lab.all().forEach(radio -> terminals.put(radio, new AlTerminal(radio, () -> dialect)));
    }

    @Modified
    void configure(Map<String, Object> properties) {
        dialect = dialectOf(properties);
    }

    private Dialect dialectOf(Map<String, Object> properties) {
        Map<String, Object> shared = new HashMap<>(properties);
        shared.keySet().retainAll(Set.of("dialect"));
        return Dialect.named(agreed.update(shared).dialect());
    }

    @Override
    public boolean hear(Terminal radio, DownlinkPdu pdu) {
        return requireNonNull(terminals.get(radio)).hear(radio, pdu);
    }

    public @Nullable String al(String radio, String verb, String argument) {
        return run(radio, terminal -> {
            switch (shell.options(new String[] {verb}, "invoke", "ask", "add", "interrogate", "respond")
                    .iterator()
                    .next()) {
                case "invoke" -> terminal.invoke(address(argument), Optional.empty());
                case "ask" -> terminal.askToBeHeard(address(argument));
                case "add" -> terminal.addListener(address(argument));
                case "interrogate" -> terminal.interrogate(parties(argument));
                default -> terminal.respondWith(result(argument));
            }
        });
    }

    public @Nullable String al(String radio, String verb, String affected, String second) {
        shell.options(new String[] {verb}, "invoke");
        return run(radio, terminal -> terminal.invoke(address(affected), Optional.of(address(second))));
    }

    private @Nullable String run(String radio, Consumer<AlTerminal> action) {
        AlTerminal terminal = requireNonNull(terminals.get(lab.radio(shell.identity(radio))));
        Optional<String> heard = lab.observe(() -> {
            terminals.values().forEach(AlTerminal::takePrimitives);
            action.accept(terminal);
        });
        StringJoiner lines = new StringJoiner("\n");
        heard.ifPresent(lines::add);
        terminals.forEach((each, its) -> its.takePrimitives()
                .forEach(primitive -> lines.add(each.identity().ssi() + " TNSS " + describe(primitive))));
        return lines.length() == 0 ? null : lines.toString();
    }

    private String describe(Primitive primitive) {
        if (primitive instanceof Primitive.InterrogateConfirm confirm) {
            return confirm.findings().elements().stream()
                    .map(finding -> show(finding.party()) + " " + shell.words(finding.result()))
                    .collect(joining(confirm.findings().isRange() ? " to " : ", ", "INTERROGATE confirm: ", ""));
        }
        if (primitive instanceof Primitive.InvokeConfirm confirm) {
            return "INVOKE confirm: " + show(confirm.party()) + " " + shell.words(confirm.result());
        }
        if (primitive instanceof Primitive.InvokeIndication indication) {
            return "INVOKE indication, " + (indication.shown() ? "shown to the user" : "not shown");
        }
        return primitive instanceof Primitive.InformationIndication information
                ? "INFORMATION indication: hearing " + show(information.affected())
                : "ERROR indication: " + ((Primitive.ErrorIndication) primitive).problem();
    }

    private Repeated<Address> parties(String text) {
        List<Tsi> named = shell.identities(text);
        Repeated<Tsi> parties =
                text.contains("..") ? Repeated.range(named.get(0), named.get(named.size() - 1)) : Repeated.list(named);
        return parties.map(party -> party.seenFrom(lab.network()));
    }

    private InvocationResult result(String word) {
        Function<InvocationResult, String> spelling =
                result -> shell.words(result).replace(' ', '-');
        shell.options(
                new String[] {word},
                Stream.of(InvocationResult.values())
                        .filter(result -> result != InvocationResult.NOT_RECORDED)
                        .map(spelling)
                        .toArray(String[]::new));
        return InvocationResult.valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    private Address address(String text) {
        return lab.find(shell.identity(text)).seenFrom(lab.network());
    }

    private String show(Address address) {
        return address.resolve(lab.network()).map(shell::show).orElseGet(address::toString);
    }
}
