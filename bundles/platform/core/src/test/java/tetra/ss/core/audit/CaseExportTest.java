package tetra.ss.core.audit;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.core.audit.Trails.TRY;
import static tetra.ss.core.audit.Trails.event;
import static tetra.ss.core.audit.Trails.exportCase;
import static tetra.ss.core.audit.Trails.query;
import static tetra.ss.core.audit.Trails.write;

import java.security.PublicKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.CaseFile;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantReference;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.store.Journal;
import tetra.ss.rig.Rig;

/** A case shows its own targets and no other, and its signature holds. */
class CaseExportTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void anIdentitysCaseNamesNoOtherTargetInAnyField() {
        write(
                rig,
                event(9001, "700001..700009", "grant 5 (ref \"W-700005\") until 2030-01-01T00:00:00Z; by karaf:op7"),
                event(
                        9001,
                        "700005",
                        "session 7, call 3, grant 6 (ref \"Smith\") through 901-1-700002, lasted 1.500 s: gone"),
                event(9001, "700005", "forwarded to 700003, 700005 and 901-2-700005, named \"Jones\", call 700004"),
                event(700005, "700006", "grant 8 (ref \"Brown\")"),
                event(9001, "700007", "another"),
                event(9001, "all", "a back-up"));

        assertThat(rows(exportCase(rig, "about=700005")))
                .containsExactly(
                        "901-1-700005 and others|grant 5 (ref \"W-700005\") until 2030-01-01T00:00:00Z; by karaf:op7",
                        "901-1-700005|session 7, call 3, grant 6 through (withheld), lasted 1.500 s: gone",
                        "901-1-700005|forwarded to (withheld), 700005 and (withheld), named (withheld), call (withheld)",
                        "(withheld)|grant 8");
    }

    @Test
    void aReferencesCaseHasWhatWasDoneUnderTheWarrant() {
        Grants grants = rig.core().grants();
        write(rig, event(9002, "700001", "before the grant"));
        rig.advance(Duration.ofSeconds(1));
        Grant grant = Rig.await(grants.grant(
                Rig.id(9001),
                Rig.id(9002),
                TRY,
                IdentityRange.parse("700001", Rig.HOME),
                Optional.empty(),
                "Az. §100a \"7\""));
        rig.replaceCore();
        assertThat(rig.core().grants().referenceOf(grant.id())).isEqualTo("Az. §100a \"7\"");
        String label = GrantReference.label(grant.id(), "Az. §100a \"7\"");
        write(
                rig,
                event(9002, "700001", "watch"),
                event(9002, "700002", "watch"),
                event(9002, "700002", "session 1, " + label + " through 901-1-700001: attached"),
                event(9002, "700001", "session 2, grant 999: attached"));
        rig.revoke(9002, TRY);
        rig.advance(Duration.ofMinutes(2));
        write(rig, event(9002, "700001", "after the grant"));

        assertThat(rows(exportCase(rig, "ref=az. §100A \"7\"")))
                .containsExactly(
                        "901-1-700001|" + label,
                        "901-1-700001|watch",
                        "(withheld)|session 1, " + label + " through 901-1-700001: attached",
                        "901-1-700001|" + label);
        assertThat(rig.store().table("core.grant-references").keys()).isEmpty();
    }

    @Test
    void anyChangeOfALineBreaksTheSignature() {
        write(rig, event(9001, "5", "one"), event(9001, "5", "two"));
        List<String> file = exportCase(rig, "about=5");
        PublicKey key = CaseFile.publicKey(rig.core().trail().publicKey());
        assertThat(file).contains("# about: 901-1-5");
        assertThat(CaseFile.isSigned(file, key)).isTrue();

        for (int at = 0; at < file.size(); at++) {
            List<String> changed = new ArrayList<>(file);
            changed.set(at, file.get(at) + "x");
            assertThat(CaseFile.isSigned(changed, key)).isFalse();
            changed.remove(at);
            assertThat(CaseFile.isSigned(changed, key)).isFalse();
        }
    }

    @Test
    void aRecordThatWasEditedInTheStoreIsNotSignedAsGood() {
        write(rig, event(9001, "5", "true"), event(9001, "6", "later"));
        Journal journal = rig.store().journal("audit");
        long number = rig.core().trail().head().number() - 1;
        String line = requireNonNull(journal.get(List.of(number)).get(number));
        Rig.await(rig.store().commit(List.of(journal.remove(number, number))));
        Rig.await(rig.store().commit(List.of(journal.append(number, line.replace("true", "false")))));

        assertThat(exportCase(rig, "about=5"))
                .anyMatch(row -> row.endsWith("false\tBROKEN"))
                .anyMatch(row -> row.contains("1 broken"));
    }

    @Test
    void itNeedsAGrantAndACase() {
        assertThatThrownBy(() -> rig.core().trail().exportCase(Rig.user(1001), query("about=5"), line -> {}))
                .hasMessageContaining("no grant");
        assertThatThrownBy(() -> exportCase(rig)).hasMessageContaining("a case is chosen by");
        assertThatThrownBy(() -> exportCase(rig, "about=5", "kind=ended")).hasMessageContaining("a case is chosen by");
    }

    private static List<String> rows(List<String> file) {
        return file.stream()
                .filter(line -> line.contains("\ttest.try\t"))
                .map(line -> line.split("\t", -1))
                .map(field -> field[7] + "|" + field[8])
                .toList();
    }
}
