package tetra.ss.tck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.opentest4j.TestAbortedException;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.Sites;

class BrokenAdaptersTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    static List<String> ids() {
        return Rules.ALL.stream().map(Rule::id).toList();
    }

    @ParameterizedTest
    @MethodSource("ids")
    void anAdapterThatBreaksOneRuleFailsThatOneAlone(String id) {
        Map<String, String> failures = new TreeMap<>();
        // Every fault against every rule would take too long.
        for (Rule rule : Faults.BY_RULE.containsKey(id) ? Rules.BASIC : Rules.FURTHER) {
            boolean hangs = rule.id().equals(id) && Faults.HANGING.contains(id);
            try {
                rule.check(radios -> broken(id, radios), hangs ? Duration.ofMillis(400) : PATIENCE);
            } catch (AssertionError failure) {
                failures.put(rule.id(), failure.getMessage());
            }
        }
        assertThat(failures).containsOnlyKeys(id);
        assertThat(failures.get(id))
                .startsWith("Broken rule " + id + ": " + Rules.withId(id).sentence());
    }

    @Test
    void aFailureSaysWhatWasWrongAndWhatLedToIt() {
        assertThatThrownBy(() -> Rules.withId("EVT-8").check(radios -> broken("EVT-8", radios), PATIENCE))
                .hasMessageContainingAll(
                        "\nNo INFO was reported.\n",
                        "1001 -> U-SETUP",
                        "core: OFFER of call 1",
                        "1002 <- D-SETUP",
                        "1002 -> U-INFO");
    }

    @Test
    void whatASwitchLacksIsSkippedAndWhatItOnlyClaimsFails() {
        Map<String, DynamicTest> tests = new HashMap<>();
        new HostConformance() {
            @Override
            protected Set<Capability> capabilities() {
                return Set.of(Capability.SITES);
            }

            @Override
            protected SwitchDriver start(Receiver radios) {
                return new LabDriver(radios) {
                    @Override
                    public Sites sites() {
                        throw new UnsupportedOperationException("no sites yet");
                    }
                };
            }
        }.rules().forEach(test -> tests.put(test.getDisplayName().split(":")[0], test));
        assertThatThrownBy(tests.get("SITE-3").getExecutable()::execute)
                .isInstanceOf(TestAbortedException.class)
                .hasMessage("Skipped SITE-3: the switch lacks [MOBILITY]");
        assertThatThrownBy(tests.get("SITE-1").getExecutable()::execute)
                .hasMessageContainingAll("Broken rule SITE-1", "no sites yet");
    }

    @Test
    void aDriverOfTheFirstReleaseThatClaimsEverythingIsSparedTheLaterRules() {
        List<DynamicTest> tests = new LabConformanceTest() {
            @Override
            protected SwitchDriver start(Receiver radios) {
                return new LabDriver(radios) {
                    @Override
                    public HostAbilities abilities() {
                        return HostAbilities.NONE;
                    }
                };
            }
        }.rules().toList();
        assertThat(tests.subList(Rules.BASIC.size(), tests.size()))
                .allSatisfy(test ->
                        assertThatThrownBy(test.getExecutable()::execute).isInstanceOf(TestAbortedException.class));
        assertThatCode(tests.get(Rules.BASIC.size() - 1).getExecutable()::execute)
                .doesNotThrowAnyException();
    }

    @Test
    void rulesCanBePickedById() {
        assertThat(Rules.named("dec-2, DIR-1")).extracting(Rule::id).containsExactly("DEC-2", "DIR-1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Rules.named("DIR-99"))
                .withMessageContaining("DIR-99");
    }

    private static SwitchDriver broken(String id, Receiver radios) {
        Sabotage sabotage = new Sabotage(radios);
        Faults.BY_RULE.getOrDefault(id, AbilityFaults.BY_RULE.get(id)).accept(sabotage);
        return sabotage.driver();
    }
}
