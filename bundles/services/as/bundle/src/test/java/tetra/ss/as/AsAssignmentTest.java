package tetra.ss.as;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.as.api.AssignedArea.State.ACCEPTED;
import static tetra.ss.as.api.AssignedArea.State.PENDING;
import static tetra.ss.as.api.AssignedArea.State.REJECTED;
import static tetra.ss.as.api.AssignedArea.State.SENT;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.codec.bits.Bits;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Wire;

class AsAssignmentTest extends AsScenario {
    private static final String ACCEPT = header(6) + "1 0";
    private static final String REJECT = header(6) + "0 0";

    @Test
    void anAbsentMemberIsAssignedAtRegistrationAfterARestartWithShippedSettings() {
        set("provisionalPdus", false);
        String assign = bits(header(5), AREA_1, site(2), "1 0");
        rig.power(1004, false);

        Hearing heard = assign(2001, 1, Assignment.ACKNOWLEDGED);

        assertThat(heard.radios()).containsExactlyInAnyOrder(1001, 1002, 1003);
        assertThat(heard.ssBy(1001)).containsExactly(assign);
        assertThat(statesAt(1001)).containsExactly(ACCEPTED);
        assertThat(statesAt(1004)).containsExactly(PENDING);

        rig.restart();
        install();
        assertThat(registerAgain(1001)).isEmpty();
        assertThat(registerAgain(5000)).isEmpty();
        assertThat(registerAgain(1004)).containsExactly(assign);
        assertThat(registerAgain(1004)).isEmpty();
    }

    @Test
    void withoutAcknowledgementOnlyAnAbsentUserIsToldAgain() {
        rig.power(1002, false);
        assertThat(assign(1001, 1, Assignment.UNACKNOWLEDGED).ssBy(1001)).hasSize(1);
        assign(1002, 1, Assignment.UNACKNOWLEDGED);

        assertThat(registerAgain(1001)).isEmpty();
        assertThat(registerAgain(1002)).containsExactly(bits(header(5), AREA_1, site(2), "0 0"));
        assertThat(statesAt(1002)).containsExactly(SENT);
    }

    @Test
    void acksCountInOrderOnceAllHaveComeAlsoAcrossAnUpdate() {
        rig.power(1001, false);
        assign(1001, 1, Assignment.ACKNOWLEDGED);
        assign(2001, 2, Assignment.ACKNOWLEDGED);

        answer(REJECT);
        assertThat(statesAt(1001)).containsExactly(PENDING, PENDING);
        as = rig.update(as, this::nextVersion);
        answer(ACCEPT);

        assertThat(statesAt(1001)).containsExactly(REJECTED, ACCEPTED);
    }

    @Test
    void aLateOrStrayAckDoesNotPassForANewerAssignment() {
        rig.power(1001, false);
        answer(ACCEPT);
        assign(1001, 1, Assignment.ACKNOWLEDGED);
        assign(1001, 1, Assignment.ACKNOWLEDGED);

        answer(ACCEPT);
        assertThat(statesAt(1001)).containsExactly(PENDING);

        rig.advance(Duration.ofSeconds(31));
        answer(ACCEPT);
        assertThat(statesAt(1001)).containsExactly(PENDING);
    }

    @Test
    void aGroupIsNotToldAgainForEachOfManyMembersThatRegister() {
        assign(2001, 1, Assignment.UNACKNOWLEDGED);

        assertThat(IntStream.rangeClosed(1001, 1004)
                        .mapToObj(member -> registerAgain(member).size()))
                .containsExactly(1, 1, 1, 0);

        assertThat(rig.advance(Duration.ofSeconds(30)).ssBy(1004)).hasSize(1);
        assertThat(statesAt(1004)).containsExactly(SENT);
    }

    @Test
    void aDeletionIsToldOnlyWhereProvisionalPdusAreOn() {
        set("provisionalPdus", false);
        assign(1001, 1, Assignment.UNACKNOWLEDGED);
        assertThat(rig.observe(() -> await(as.delete(DISPATCHER, ids(1001), Set.of(1), Assignment.UNACKNOWLEDGED)))
                        .radios())
                .isEmpty();
        assertThat(await(as.assign(DISPATCHER, ids(1001), Set.of(1), Assignment.ACKNOWLEDGED)))
                .containsExactly(Result.Failure.NOT_DEFINED);

        set("provisionalPdus", true);

        assertThat(registerAgain(1001)).containsExactly(bits(header(5), AREA_1, n(0, 9), "0 0"));
    }

    /** Answers for 1001, whose radio is off so that it does not answer by itself. */
    private void answer(String ack) {
        await(rig.core().facility(user(1001), Bits.parse(Wire.uFacility(bits(ack)))));
    }

    private Hearing assign(int party, int number, Assignment assignment) {
        return define(party, number, Definition.of(Area.SiteList.of(2)), assignment);
    }

    private List<String> registerAgain(int radio) {
        rig.power(radio, false);
        return rig.power(radio, true).ssBy(radio);
    }

    private List<AssignedArea.State> statesAt(int radio) {
        return await(as.assignments(user(radio), id(radio))).stream()
                .map(AssignedArea::state)
                .toList();
    }
}
