package tetra.ss.cf;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.Action;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Result;
import tetra.ss.cf.api.Scope;
import tetra.ss.cf.api.TrafficKind;
import tetra.ss.cf.pdu.Kinds;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Empty;

/** The Java calls, with their commands and routes. */
final class Operations {
    private static final String CONDITIONS = "unconditional|busy|no-reply|not-reachable";
    private static final String TRAFFIC = "[speech] [data] [short-data]";

    /** @param user empty only when all are disabled */
    record Delegation(Optional<Tsi> user, Set<Condition> conditions, Set<TrafficKind> traffic) {
        Delegation(Optional<Tsi> user, Scope scope) {
            this(user, scope.conditions(), scope.traffic());
        }

        Kinds kinds() {
            return Kinds.of(new Scope(conditions, traffic));
        }
    }

    final Operation<Forwarding, Result> activate;
    final Operation<Scope, Result> deactivate;
    final Operation<Empty, Result> interrogate;
    final Operation<Delegation, Result> enable;
    final Operation<Delegation, Result> disable;

    Operations(Kit kit, Management management) {
        activate = kit.<Forwarding, Result>operation(
                        Action.ACTIVATION,
                        CfResults.INSTANCE,
                        (user, parties, asked) -> management.activate(
                                user,
                                parties,
                                Kinds.of(new Scope(Set.of(asked.condition()), asked.traffic())),
                                new Rules.Target(asked.to(), asked.number().map(ExternalNumber::new)),
                                asked.afterSeconds().orElse(0)))
                .route("PUT forwardings/{ids}", "Sets a forwarding", Forwarding.class, Result.class)
                .command(
                        "activate IDS " + CONDITIONS + " TO [after=SECONDS] [number=DIGITS] " + TRAFFIC,
                        "all traffic by default",
                        Operations::forwarding);
        deactivate = kit.<Scope, Result>operation(
                        Action.ACTIVATION,
                        CfResults.INSTANCE,
                        (user, parties, scope) -> management.deactivate(user, parties, Kinds.of(scope)))
                .route("DELETE forwardings/{ids}", "Ends forwardings", Scope.class, Result.class)
                .command("deactivate IDS [" + CONDITIONS + "] " + TRAFFIC, "all of them by default", Operations::scope);
        interrogate = kit.operation(Action.INTERROGATION, CfResults.INSTANCE, management.reading())
                .route("GET forwardings/{ids}", "Reads forwardings and authorized users", Empty.class, Result.class)
                .command("interrogate IDS", "", words -> Empty.VALUE);
        enable = kit.<Delegation, Result>operation(
                        Action.DEFINITION,
                        CfResults.INSTANCE,
                        (user, parties, asked) -> management.enable(
                                user,
                                parties,
                                asked.user()
                                        .orElseThrow(() ->
                                                new RefusedException(Refusal.INVALID, "name the user to authorize")),
                                asked.kinds()))
                .route(
                        "PUT authorized-users/{ids}",
                        "Lets a user manage the forwarding",
                        Delegation.class,
                        Result.class)
                .command(
                        "enable IDS USER [" + CONDITIONS + "] " + TRAFFIC,
                        "lets USER manage their forwarding",
                        words -> new Delegation(Optional.of(words.identity()), scope(words)));
        disable = kit.<Delegation, Result>operation(
                        Action.DEFINITION,
                        CfResults.INSTANCE,
                        (user, parties, asked) -> management.disable(user, parties, asked.user(), asked.kinds()))
                .route(
                        "DELETE authorized-users/{ids}",
                        "Withdraws that from one user, or from all",
                        Delegation.class,
                        Result.class)
                .command(
                        "disable IDS [user=ID] [" + CONDITIONS + "] " + TRAFFIC,
                        "all users by default",
                        words -> new Delegation(words.value("user").map(words.shell()::identity), scope(words)));
    }

    private static Forwarding forwarding(Words words) {
        Optional<Integer> after = words.number("after");
        Optional<String> number = words.value("number");
        Condition condition = CfResults.among(Condition.values(), List.of(words.next())).stream()
                .findFirst()
                .orElseThrow(words::wrongUsage);
        Tsi to = words.identity();
        return new Forwarding(
                condition,
                CfResults.among(TrafficKind.values(), words.options("speech", "data", "short-data")),
                to,
                number,
                after);
    }

    private static Scope scope(Words words) {
        Set<String> given =
                words.options(Stream.<Enum<?>>concat(Stream.of(Condition.values()), Stream.of(TrafficKind.values()))
                        .map(CfResults::word)
                        .toArray(String[]::new));
        return new Scope(CfResults.among(Condition.values(), given), CfResults.among(TrafficKind.values(), given));
    }
}
