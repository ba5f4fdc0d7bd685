package tetra.ss.al;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.al.api.AmbienceListening.LISTEN;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.pdu.AlMessage.Finding;
import tetra.ss.al.pdu.AlMessage.Status;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.Results;
import tetra.ss.kit.pdu.Empty;

/** Tells who is being listened to (6.2.2.3). Nobody learns of it without a grant and a record, not even the affected user. */
final class Interrogation {
    static final Results<InterrogationResult> RESULTS = new Results<>() {
        @Override
        public InterrogationResult failure(FailureCause cause) {
            return switch (cause) {
                case NOT_AUTHORIZED -> InterrogationResult.NOT_AUTHORIZED;
                case UNKNOWN_IDENTITY -> InterrogationResult.UNKNOWN_IDENTITY;
                case INVALID_PDU, RANGE_NOT_SUPPORTED -> InterrogationResult.PARAMETERS_NOT_VALID;
                default -> InterrogationResult.ANY_REASON;
            };
        }

        @Override
        public boolean isFailure(InterrogationResult result) {
            return result != InterrogationResult.INVOKED && result != InterrogationResult.NOT_INVOKED;
        }

        @Override
        public String describe(Shell shell, InterrogationResult result) {
            return shell.words(result);
        }
    };

    final Operation<Empty, InterrogationResult> operation;

    private final ServiceContext context;
    private final Admission admission;

    Interrogation(Kit kit, Admission admission) {
        context = kit.context();
        this.admission = admission;
        operation = kit.operation(
                        Action.INTERROGATION,
                        RESULTS,
                        (Requester user, List<Tsi> users, Empty nothing) -> run(user, users))
                .route("GET users/{ids}", "Tells who is being listened to", Empty.class, InterrogationResult.class)
                .command("interrogate IDS", "", words -> Empty.VALUE);
        for (Dialect dialect : Dialect.ALL) {
            kit.accept(dialect.interrogate(), Action.INTERROGATION)
                    .serving((sender, parties) -> serve(dialect, sender, parties))
                    .refusing((sender, pdu, reason) -> List.of(refuse(dialect, sender, pdu, reason)));
        }
    }

    private CompletionStage<List<InterrogationResult>> run(Requester user, List<Tsi> users) {
        Tsi asker = user.identity();
        List<Tsi> granted = new ArrayList<>();
        List<Tsi> refused = new ArrayList<>();
        List<InterrogationResult> results =
                users.stream().map(asked -> admission.statusOf(user, asked)).toList();
        for (int at = 0; at < users.size(); at++) {
            (results.get(at) == InterrogationResult.NOT_AUTHORIZED ? refused : granted).add(users.get(at));
        }
        context.listening().note(AuditEvent.Kind.REFUSED, LISTEN, asker, refused, "interrogation");
        List<AuditEvent> told = IdentityRange.covering(granted).stream()
                .map(run -> new AuditEvent(AuditEvent.Kind.DONE, LISTEN, asker, asker, run, "interrogation"))
                .toList();
        return told.isEmpty()
                ? completedFuture(results)
                : context.listening()
                        .commit(told, List.of())
                        .thenApply(written ->
                                written ? results : Collections.nCopies(users.size(), InterrogationResult.ANY_REASON));
    }

    /** A list is answered entry by entry, and a range as one range for each run with the same finding. */
    private CompletionStage<List<SsPdu>> serve(Dialect dialect, Requester sender, Repeated<Address> parties) {
        Addresses addresses = new Addresses(context.directory(), sender.identity());
        List<Tsi> selected = context.select(sender, parties).identities();
        List<Tsi> users =
                parties.isRange() ? selected : parties.map(addresses::resolve).elements();
        return run(sender, users).thenApply(results -> {
            List<Finding> findings = new ArrayList<>();
            for (int at = 0; at < users.size(); at++) {
                Address party = parties.isRange()
                        ? addresses.of(users.get(at))
                        : addresses.echo(dialect, parties.elements().get(at));
                boolean namesListener = results.get(at) == InterrogationResult.INVOKED && !dialect.isDraft();
                Optional<Address> listener = namesListener
                        ? admission
                                .callAbout(users.get(at))
                                .map(call -> addresses.of(call.access().listener()))
                        : Optional.empty();
                findings.add(new Finding(party, Status.of(results.get(at)), listener));
            }
            return (parties.isRange() ? inRuns(findings) : List.of(Repeated.list(findings)))
                    .stream().map(dialect.interrogateAck()::encode).toList();
        });
    }

    private SsPdu refuse(Dialect dialect, Requester sender, SsPdu pdu, Refusal reason) {
        Addresses addresses = new Addresses(context.directory(), sender.identity());
        List<Address> named = dialect.salvageParties(pdu);
        admission.noteRefusal(sender, named.stream().map(addresses::resolve).toList(), reason);
        Status result = Status.of(RESULTS.failure(reason.cause()));
        if (named.isEmpty()) {
            Status lacking = result == Status.PARAMETERS_NOT_VALID ? Status.INSUFFICIENT_INFORMATION : result;
            return dialect.interrogateAck()
                    .encode(Repeated.list(List.of(new Finding(addresses.nobody(), lacking, Optional.empty()))));
        }
        Repeated<Address> parties;
        try {
            parties = dialect.interrogate().decode(pdu);
        } catch (DecodeException damaged) {
            parties = Repeated.list(named);
        }
        return dialect.interrogateAck()
                .encode(parties.map(party -> new Finding(addresses.echo(dialect, party), result, Optional.empty())));
    }

    private static List<Repeated<Finding>> inRuns(List<Finding> findings) {
        List<Repeated<Finding>> runs = new ArrayList<>();
        int start = 0;
        for (int at = 0; at < findings.size(); at++) {
            Finding here = findings.get(at);
            Finding next = at + 1 < findings.size() ? findings.get(at + 1) : null;
            if (next == null
                    || next.result() != here.result()
                    || !next.listener().equals(here.listener())) {
                runs.add(start == at ? Repeated.list(List.of(here)) : Repeated.range(findings.get(start), here));
                start = at + 1;
            }
        }
        return runs;
    }
}
