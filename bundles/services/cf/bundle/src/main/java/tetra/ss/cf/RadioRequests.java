package tetra.ss.cf;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.cf.api.Result;
import tetra.ss.cf.pdu.CfLayouts;
import tetra.ss.cf.pdu.CfLayouts.Answer;
import tetra.ss.cf.pdu.CfLayouts.Authorization;
import tetra.ss.cf.pdu.CfLayouts.Cause;
import tetra.ss.cf.pdu.CfLayouts.Entry;
import tetra.ss.cf.pdu.CfLayouts.Listing;
import tetra.ss.cf.pdu.CfLayouts.Request;
import tetra.ss.cf.pdu.CfLayouts.Role;
import tetra.ss.cf.pdu.CfLayouts.Search;
import tetra.ss.cf.pdu.Kinds;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.state.StoredTable;

/** Serves the PDUs of radios. Each is about one served user, and its ACK repeats it. */
final class RadioRequests {
    private static final int MAX_LISTED = 15;
    /** What the refusal of a PDU repeats where that PDU cannot be read. */
    private static final Address NOBODY = new Ssi(0);

    private final Kit kit;
    private final ServiceContext context;
    private final Management management;
    private final StoredTable<Rules> table;

    RadioRequests(Kit kit, Management management, StoredTable<Rules> table) {
        this.kit = kit;
        this.management = management;
        this.table = table;
        context = kit.context();
        Request noRequest =
                new Request(new Entry(Kinds.NONE, NOBODY, Optional.empty()), Role.SERVED_USER, Optional.empty());
        accept(
                CfLayouts.ACTIVATE,
                Action.ACTIVATION,
                noRequest,
                this::activate,
                (pdu, cause) -> CfLayouts.ACTIVATE_ACK.encode(new Answer(pdu, cause)));
        accept(
                CfLayouts.DEACTIVATE,
                Action.ACTIVATION,
                noRequest,
                (sender, pdu) -> management.deactivate(
                        sender, served(sender, pdu.served()), pdu.entry().kinds()),
                (pdu, cause) -> CfLayouts.DEACTIVATE_ACK.encode(new Answer(pdu, cause)));
        Authorization nobody = new Authorization(Kinds.NONE, Optional.empty(), Optional.of(NOBODY));
        accept(
                CfLayouts.ENABLE,
                Action.DEFINITION,
                nobody,
                (sender, pdu) -> management.enable(
                        sender,
                        List.of(sender.identity()),
                        resolve(sender, pdu.user().orElseThrow()),
                        pdu.kinds()),
                (pdu, cause) -> CfLayouts.ENABLE_ACK.encode(new Authorization(pdu.kinds(), cause, pdu.user())));
        accept(
                CfLayouts.DISABLE,
                Action.DEFINITION,
                nobody,
                (sender, pdu) -> management.disable(
                        sender, List.of(sender.identity()), pdu.user().map(user -> resolve(sender, user)), pdu.kinds()),
                (pdu, cause) -> CfLayouts.DISABLE_ACK.encode(new Authorization(pdu.kinds(), cause, pdu.user())));
        kit.accept(CfLayouts.INTERROGATE, Action.INTERROGATION)
                .serving((sender, served) -> completedFuture(List.of(CfLayouts.INTERROGATE_ACK.encode(
                        list(sender, served(sender, served).get(0))))))
                .refusing(
                        (sender, pdu, reason) -> List.of(CfLayouts.INTERROGATE_ACK.encode(rejecting(causeOf(reason)))));
        kit.accept(CfLayouts.INTERROGATE2, Action.INTERROGATION)
                .serving((sender, search) -> context.inBackground(() -> forwardingTo(sender.identity(), search))
                        .thenApply(users -> List.of(
                                CfLayouts.INTERROGATE2_ACK.encode(new Listing(Optional.empty(), List.of(), users)))))
                .refusing((sender, pdu, reason) ->
                        List.of(CfLayouts.INTERROGATE2_ACK.encode(rejecting(causeOf(reason)))));
    }

    private <M> void accept(
            Pdu<M> kind,
            Action action,
            M unreadable,
            BiFunction<Requester, M, CompletionStage<List<Result>>> body,
            BiFunction<M, Optional<Cause>, SsPdu> ack) {
        kit.accept(kind, action)
                .serving((sender, pdu) ->
                        body.apply(sender, pdu).thenApply(results -> List.of(ack.apply(pdu, causeOf(results.get(0))))))
                .refusing((sender, pdu, reason) -> {
                    try {
                        return List.of(ack.apply(kind.decode(pdu), causeOf(reason)));
                    } catch (DecodeException damaged) {
                        return List.of(ack.apply(unreadable, causeOf(reason)));
                    }
                });
    }

    private CompletionStage<List<Result>> activate(Requester sender, Request pdu) {
        Entry entry = pdu.entry();
        Rules.Target target = new Rules.Target(resolve(sender, entry.to()), entry.number());
        return management.activate(sender, served(sender, pdu.served()), entry.kinds(), target, 0);
    }

    private Listing list(Requester sender, Tsi served) {
        Optional<Result> failure = management.reading().check(sender, served, Empty.VALUE);
        if (failure.isPresent()) {
            return rejecting(causeOf(failure.get()));
        }
        Rules rules = management.of(served);
        return new Listing(
                Optional.empty(),
                rules.routes().stream()
                        .map(route -> new Entry(
                                route.kinds(),
                                shown(sender.identity(), route.target().to()),
                                route.target().external()))
                        .toList(),
                rules.authorized().stream()
                        .map(each -> shown(sender.identity(), each.user()))
                        .toList());
    }

    /** It reads the whole table, so it runs in the background. */
    private List<Address> forwardingTo(Tsi user, Search search) {
        int services = search.services();
        Kinds asked =
                new Kinds(search.conditions() * ((services & 1) << 8 | (services & 2) << 3 | (services & 4) >> 2));
        return table.parties()
                .filter(served -> management.of(served).leadingTo(user).overlaps(asked))
                .sorted()
                .limit(MAX_LISTED)
                .map(served -> shown(user, served))
                .toList();
    }

    private List<Tsi> served(Requester sender, Optional<Address> named) {
        return List.of(named.map(address -> resolve(sender, address)).orElse(sender.identity()));
    }

    private Tsi resolve(Requester sender, Address address) {
        return context.select(sender, Repeated.list(List.of(address)))
                .identities()
                .get(0);
    }

    private Address shown(Tsi recipient, Tsi named) {
        return context.directory().addressFor(recipient, named);
    }

    private static Listing rejecting(Optional<Cause> cause) {
        return new Listing(cause, List.of(), List.of());
    }

    private static Optional<Cause> causeOf(Refusal reason) {
        return reason == Refusal.BUSY
                ? Optional.of(Cause.TEMPORARILY_UNAVAILABLE)
                : causeOf(CfResults.INSTANCE.failure(reason.cause()));
    }

    private static Optional<Cause> causeOf(Result result) {
        if (!(result instanceof Result.Failure failure)) {
            return Optional.empty();
        }
        return Optional.of(
                switch (failure) {
                    case ANY_REASON -> Cause.ANY_REASON;
                    case NOT_AUTHORIZED -> Cause.NOT_AUTHORIZED;
                    case UNKNOWN_IDENTITY -> Cause.INVALID_SERVED_USER;
                    case NOT_SUBSCRIBED -> Cause.NOT_SUBSCRIBED;
                    case CONDITION_NOT_AVAILABLE -> Cause.TYPE_NOT_AVAILABLE;
                    case INVALID_FORWARDED_TO -> Cause.INVALID_FORWARDED_TO_NUMBER;
                    case INVALID_AUTHORIZED_USER -> Cause.INVALID_AUTHORIZED_USER;
                });
    }
}
