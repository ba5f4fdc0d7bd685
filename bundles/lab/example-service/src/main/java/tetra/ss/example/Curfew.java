package tetra.ss.example;

import static tetra.ss.example.CurfewLayouts.ANSWER;
import static tetra.ss.example.CurfewLayouts.BARRED;
import static tetra.ss.example.CurfewLayouts.ORDER;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.remote.Route;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.service.When;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.example.CurfewLayouts.Order;
import tetra.ss.example.CurfewLayouts.Result;
import tetra.ss.kit.KitService;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/** The service. Its name is its licence feature, and the scope of its commands. */
@Component(
        service = {SupplementaryService.class, CommandSource.class, Restorable.class},
        immediate = true)
@StateFormats(owner = "curfew", reads = 1, writes = 1)
public final class Curfew extends KitService {
    record Change(Tsi user, Boolean imposed) {}

    private static final Permission MANAGE = new Permission("curfew.manage");

    private final StoredTable<Empty> users = kit.perParty("users", Format.empty(1));

    @Activate
    public Curfew(@Reference ServiceRuntime runtime) {
        super(
                runtime,
                Descriptor.proprietary("curfew", CurfewLayouts.TYPE, CurfewLayouts.MANUFACTURER)
                        .checking(MANAGE));
        kit.at(Place.OUTGOING_BOC, When.callerIn(users.name()), event -> bar(event.call()));
        kit.accept(ORDER, Action.DEFINITION).serving(this::serve).refusing((sender, pdu, why) -> refusal(why));
        kit.command("impose SSI", "bars the user's calls, except emergency calls", words -> command(words, true));
        kit.command("lift SSI", "", words -> command(words, false));
        kit.route(Route.of("PUT users/{user}", "Imposes or lifts a curfew", Change.class, Void.class, this::call));
    }

    private Decision bar(Call call) {
        Tsi caller = call.caller().identity();
        if (call.isEmergency() || users.get(caller).isEmpty()) {
            return Decision.GO_ON;
        }
        return Decision.GO_ON
                .reject(DisconnectCause.SS_SPECIFIC)
                .notify(caller, Notification.CALL_BARRED_BY_BOC)
                .tell(caller, BARRED.encode(Empty.VALUE));
    }

    /** Completes when the change is on disk. PDU, command and route all end here, on core's thread. */
    private CompletionStage<Void> set(Requester by, Tsi user, boolean imposed) {
        if (!context.permits(by, MANAGE, user)) {
            throw new RefusedException(Refusal.NOT_AUTHORIZED, "that needs " + MANAGE + " over " + user);
        }
        if (imposed && context.directory().kindOf(user) != Directory.Kind.USER) {
            throw new RefusedException(Refusal.INVALID, user + " is not a user");
        }
        return context.commit(List.of(users.set(user, imposed ? Optional.of(Empty.VALUE) : Optional.empty())));
    }

    private CompletionStage<List<SsPdu>> serve(Requester sender, Order order) {
        Tsi user = context.directory().network().tsi(order.user().value());
        return set(sender, user, order.imposed()).thenApply(stored -> List.of(ANSWER.encode(Result.DONE)));
    }

    private static List<SsPdu> refusal(Refusal reason) {
        Result result = switch (reason) {
            case NOT_AUTHORIZED -> Result.NOT_AUTHORIZED;
            case INVALID -> Result.INVALID;
            default -> Result.FAILED;
        };
        return List.of(ANSWER.encode(result));
    }

    private CompletionStage<Void> call(Requester by, Change change) {
        return context.perform(by, Action.DEFINITION, () -> set(by, change.user(), change.imposed()));
    }

    private String command(Words words, boolean imposed) {
        Tsi user = words.identity();
        words.shell().await(call(words.user(), new Change(user, imposed)));
        return words.shell().show(user) + (imposed ? ": under curfew" : ": free to call");
    }
}
