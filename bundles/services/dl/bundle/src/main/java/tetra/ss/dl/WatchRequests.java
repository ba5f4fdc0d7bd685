package tetra.ss.dl;

import static tetra.ss.dl.pdu.DlLayouts.ACTIVATE;
import static tetra.ss.dl.pdu.DlLayouts.ACTIVATE_ACK;
import static tetra.ss.dl.pdu.DlLayouts.INTERROGATE;
import static tetra.ss.dl.pdu.DlLayouts.INTERROGATE_ACK;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.IntStream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dl.Watches.Deactivation;
import tetra.ss.dl.api.Activation;
import tetra.ss.dl.api.Activation.AccessPriority;
import tetra.ss.dl.api.ActivationResult;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.pdu.DlLayouts.Activate;
import tetra.ss.dl.pdu.DlLayouts.Extras;
import tetra.ss.dl.pdu.DlLayouts.WatchAck;
import tetra.ss.kit.Ack;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.PduHandler;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Pdu;

/** The PDUs, Java calls and shell commands that manage watches. */
final class WatchRequests {
    final Operation<Activation, ActivationResult> activate;
    final Operation<Deactivation, ActivationResult> deactivate;
    final Operation<Optional<Tsi>, ActivationResult> interrogate;

    private final ServiceContext context;

    WatchRequests(Kit kit, Watches watches) {
        context = kit.context();
        activate = kit.operation(Action.ACTIVATION, DlResults.INSTANCE, watches::activate);
        kit.command(
                "activate IDS [speech] [data] [group-only] [ask] [delay=SECONDS] [monitor=ID] [priority=low|high|emergency] [service=CODE]",
                "joins each call as it starts, unless ask or a delay is given",
                this::activateByCommand);
        deactivate = kit.operation(Action.TERMINATION, DlResults.INSTANCE, watches::deactivate)
                .command(
                        "deactivate IDS [speech] [data] [monitor=ID]",
                        "",
                        words -> new Deactivation(monitor(words), traffic(words.options("speech", "data"))));
        interrogate = kit.operation(Action.INTERROGATION, DlResults.INSTANCE, watches::interrogate)
                .command("interrogate IDS [monitor=ID]", "", words -> {
                    Optional<Tsi> monitor = monitor(words);
                    if (!words.rest().isEmpty()) {
                        throw words.wrongUsage();
                    }
                    return monitor;
                });

        kit.accept(ACTIVATE, Action.ACTIVATION)
                .actionBy(pdu -> pdu.watch().isPresent() ? Action.ACTIVATION : Action.TERMINATION)
                .serving(this::activateOrDeactivate)
                .refusing(refuser(ACTIVATE, ACTIVATE_ACK));
        kit.accept(INTERROGATE, Action.INTERROGATION)
                .serving((sender, pdu) ->
                        interrogate.serve(sender, pdu.parties(), resolve(pdu.monitor()), ack(sender, INTERROGATE_ACK)))
                .refusing(refuser(INTERROGATE, INTERROGATE_ACK));
    }

    private CompletionStage<List<SsPdu>> activateOrDeactivate(Requester sender, Activate pdu) {
        Extras extras = pdu.extras();
        Optional<Tsi> monitor = resolve(extras.monitor());
        return pdu.watch()
                .map(watch ->
                        new Activation(watch, monitor, extras.priority().orElse(AccessPriority.LOW), extras.service()))
                .map(asked -> activate.serve(sender, pdu.parties(), asked, ack(sender, ACTIVATE_ACK)))
                .orElseGet(() -> deactivate.serve(
                        sender, pdu.parties(), new Deactivation(monitor, pdu.traffic()), ack(sender, ACTIVATE_ACK)));
    }

    private Ack<Address, ActivationResult, ActivationResult, WatchAck> ack(Requester recipient, Pdu<WatchAck> kind) {
        Function<Tsi, Address> named = user -> context.directory().addressFor(recipient.identity(), user);
        return new Ack<>(kind, result -> result, part -> {
            Optional<Activation> found = part.verdict().activation();
            Extras extras = new Extras(
                    found.flatMap(Activation::monitor).map(named),
                    found.map(Activation::priority).filter(priority -> priority != AccessPriority.LOW),
                    found.flatMap(Activation::basicService));
            return new WatchAck(
                    part.listed(),
                    part.mask(),
                    part.verdict().outcome(),
                    found.map(Activation::watch),
                    extras,
                    part.verdict().activatedBy().map(named));
        });
    }

    /** Unlike the kit's own refusal, this one is recorded. */
    private PduHandler.Refuser<Requester> refuser(Pdu<?> request, Pdu<WatchAck> ack) {
        return (sender, pdu, reason) -> {
            Repeated<Address> parties = context.echo(sender, Parties.salvage(request.body(pdu), in -> {}));
            List<Tsi> named = parties.elements().stream()
                    .flatMap(party -> resolve(Optional.of(party)).stream())
                    .toList();
            ActivationResult failure = DlResults.INSTANCE.failure(reason.cause());
            CallRequests.noteRefusal(context, sender, request, named, failure.outcome());
            return List.of(ack(sender, ack).refusing(parties, failure));
        };
    }

    private Optional<Tsi> resolve(Optional<Address> address) {
        return address.flatMap(given -> given.resolve(context.directory().network()));
    }

    /** The result does not say whether the party or the monitor is unknown, and the operator must be told which. */
    private String activateByCommand(Words words) {
        Shell shell = words.shell();
        List<Tsi> parties = words.identities();
        Activation asked = activation(words);
        List<ActivationResult> results = shell.await(activate.call(words.user(), parties, asked));
        List<Integer> places = IntStream.range(0, parties.size()).boxed().toList();
        return shell.report(
                parties,
                places,
                at -> DlResults.INSTANCE.isFailure(results.get(at)),
                at -> asked.monitor()
                        .filter(monitor -> results.get(at).outcome() == Outcome.UNKNOWN_IDENTITY
                                && Watches.isKnown(context.directory(), parties.get(at)))
                        .map(monitor -> "monitor " + shell.show(monitor) + " is no known user")
                        .orElseGet(() -> DlResults.INSTANCE.describe(shell, results.get(at))));
    }

    private static Activation activation(Words words) {
        Optional<Tsi> monitor = monitor(words);
        String priority = words.value("priority").orElse("low");
        words.shell().options(new String[] {priority}, "low", "high", "emergency");
        Optional<BasicService> service = words.number("service").map(BasicService::of);
        int delay = words.number("delay").orElse(0);
        Set<String> given = words.options("speech", "data", "group-only", "ask");
        boolean kindIsNamed = given.contains("speech") || given.contains("data");
        Watch watch = new Watch(
                service.isPresent() && !kindIsNamed ? Set.of(Traffic.of(service.get())) : traffic(given),
                given.contains("group-only") ? Watch.Calls.GROUP_ONLY : Watch.Calls.ALL,
                given.contains("ask") || delay > 0 ? Watch.Joining.ON_ACCEPTING : Watch.Joining.AT_ONCE,
                delay);
        return new Activation(watch, monitor, AccessPriority.valueOf(priority.toUpperCase(Locale.ROOT)), service);
    }

    private static Optional<Tsi> monitor(Words words) {
        return words.value("monitor").map(words.shell()::identity);
    }

    private static Set<Traffic> traffic(Set<String> given) {
        if (given.contains("speech") == given.contains("data")) {
            return Set.of(Traffic.values());
        }
        return Set.of(given.contains("speech") ? Traffic.SPEECH : Traffic.DATA);
    }
}
