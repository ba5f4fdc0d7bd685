package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.Person;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.rig.Rig;

/** The service here does nothing about people, like one that was built on release 0.1.0. */
class PersonOnRecordTest {
    private static final Acting ALICE = new Acting(Person.of(Person.KARAF, "alice"), "acme:define");
    private static final Acting BOB = new Acting(Person.of(Person.TOKEN, "bob"), "PUT acme/things");
    private static final Permission MANAGE = new Permission("acme.manage");

    @RegisterExtension
    final Rig rig = new Rig();

    private final ServiceContext context = rig.runtime().contextOf("acme");

    @Test
    void eachChangeNamesItsOwnPersonThoughTheyOverlapAndCommitInALaterStep() {
        CompletionStage<Void> first = ALICE.call(() -> define(ids(1001, 1002, 1004)));
        CompletionStage<Void> second = BOB.call(() -> define(ids(1003)));
        await(define(ids(1005)));
        await(first);
        await(second);

        assertThat(trail())
                .containsExactly(
                        "DONE acme.change 9001 901-1-1001..1002 acme:define; by karaf:alice",
                        "DONE acme.change 9001 901-1-1004 acme:define; by karaf:alice",
                        "DONE acme.change 9001 901-1-1003 PUT acme/things; by token:bob");
    }

    @Test
    void aCallThatChangesNothingLeavesNoRecord() {
        await(ALICE.call(() -> context.perform(DISPATCHER, Action.DEFINITION, () -> context.commit(List.of()))));

        assertThat(trail()).isEmpty();
    }

    @Test
    void aScatteredImportSharesOneRecord() {
        rig.grant(9001, MANAGE, "all");
        ALICE.run(() -> {
            Bulk bulk = context.bulk(DISPATCHER, Action.DEFINITION);
            IntStream.range(0, 3_000).forEach(at -> bulk.add(id(10_000 + 2 * at), List.of(row(at))));
            bulk.commit(MANAGE);
        });

        assertThat(trail())
                .containsExactly(
                        "DONE acme.change 9001 901-1-10000..15998 acme:define, for some in this range; by karaf:alice");
    }

    @Test
    void aFailedLoginKeepsTheNameAndTheAddressAsText() {
        rig.observe(() -> rig.core().auditLog().loginFailed(Person.of(Person.CONSOLE, "eve\n"), "10.0.0.7\t"));

        assertThat(trail())
                .containsExactly("REFUSED ss.login 0 901-1-0 login failed from 10.0.0.7?; by console:eve%0A");
    }

    private CompletionStage<Void> define(List<Tsi> parties) {
        return context.perform(
                DISPATCHER,
                Action.DEFINITION,
                parties,
                checked -> context.nextTurn()
                        .thenCompose(turn ->
                                context.commit(List.of(row(checked.get(0).ssi())))));
    }

    private Change row(long key) {
        return context.table("things").put(key, new byte[] {1});
    }

    private List<String> trail() {
        return rig.audit().stream()
                .map(event -> event + " " + event.actor().ssi() + " " + event.target() + " " + event.detail())
                .toList();
    }
}
