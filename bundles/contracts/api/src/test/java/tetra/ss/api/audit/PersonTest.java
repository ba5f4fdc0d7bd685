package tetra.ss.api.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;

class PersonTest {
    private static final Mni HOME = new Mni(901, 1);
    private static final Person ALICE = Person.of(Person.KARAF, "alice");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "alice",
                "",
                "Jürgen Ö",
                "a\tb\nc",
                "=1+1; by token:bob",
                "a.very.long.name.from.a.directory@example.org"
            })
    void anyLoginComesBackFromARecordOfFormatOne(String login) {
        Person person = Person.of(Person.CONSOLE, login);
        String line = new AuditRecord(1, Instant.EPOCH, person.sign(event("x".repeat(200))), "00").line();

        AuditEvent read = AuditRecord.parse(line).event();

        assertThat(line).startsWith("1\t");
        assertThat(Person.in(read)).contains(person);
        assertThat(read.detail()).startsWith("x".repeat(Person.MAX_UNSIGNED_DETAIL));
    }

    @Test
    void differentLoginsStayDifferent() {
        assertThat(Person.of(Person.KARAF, "Jürgen Ö").name()).isEqualTo("J%C3%BCrgen%20%C3%96");
        assertThat(Person.of(Person.KARAF, "a".repeat(60) + "1"))
                .isNotEqualTo(Person.of(Person.KARAF, "a".repeat(60) + "2"));
    }

    @Test
    void aUsersTextCannotNameSomebodyElse() {
        assertThat(Person.in(ALICE.sign(event("grant 1, ref x; by karaf:bob")))).contains(ALICE);
        assertThat(Person.in(event("grant 1"))).isEmpty();
    }

    @Test
    void aThreadForgetsThePersonHoweverTheWorkEnds() {
        Acting acting = new Acting(ALICE, "ss:grant");
        assertThat(acting.call(Acting::current)).contains(acting);
        assertThatThrownBy(() -> acting.run(() -> Optional.empty().orElseThrow()))
                .isInstanceOf(RuntimeException.class);
        assertThat(Acting.current()).isEmpty();
    }

    private static AuditEvent event(String detail) {
        return new AuditEvent(
                AuditEvent.Kind.DONE, AuditTrail.READ, HOME.tsi(1), HOME.tsi(1), IdentityRange.allOf(HOME), detail);
    }
}
