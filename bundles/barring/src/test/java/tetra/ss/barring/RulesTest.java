package tetra.ss.barring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static tetra.ss.rig.Rig.HOME;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.Rule;
import tetra.ss.barring.pdu.BarringLayouts.Lists;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.ExternalNumber;

class RulesTest {
    private static final RuleText TEXT = new RuleText(HOME);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        barred 1002                  | barred 1003         | barred 1002,1003
        barred all except 1001..1009 | barred 1004..1005   | barred all except 1001..1003,1006..1009
        barred 1..9 except 5         | barred 5            | barred 1..9,5
        barred 1..9                  | except 5 closed 2001| barred 1..9 except 5 closed 2001
        barred 1 except 5 closed 2   | barred all          | barred all
        barred all except 901-2-5    | barred 5            | barred all except 901-2-5
        numbers 0 except-numbers 030 | numbers 03          | numbers 0,03
        """)
    void theLaterWordCounts(String old, String added, String sum) {
        assertThat(TEXT.write(Rules.sum(rule(old), rule(added)))).isEqualTo(sum);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "barred",
                "bared 1",
                "barred 5..1",
                "barred 1,",
                "numbers 09..1",
                "numbers 0x",
                "closed all",
                "numbers ..1"
            })
    void wordsThatMakeNoRuleAreRefused(String words) {
        assertThatIllegalArgumentException().isThrownBy(() -> rule(words));
    }

    @Test
    void theOwnNetworkIsNotEveryNetwork() {
        assertThat(rule("BARRED All").everyone()).isTrue();
        assertThat(TEXT.write(rule("barred 901-1-all"))).isEqualTo("barred 901-1-all");
    }

    @Test
    void theStoredBytesAreFormatOne() {
        byte[] row = RuleFormat.FORMAT.write(Map.of(Service.DATA, rule("barred all numbers 09")));
        assertThat(HexFormat.of().formatHex(row)).isEqualTo("01" + "02" + "01" + "000000" + "01" + "0230393039" + "00");
    }

    @Test
    void anyRuleComesBackFromItsWordsItsBytesAndItsPdus() {
        Random random = new Random(18);
        RuleLists lists = new RuleLists(HOME);
        for (int round = 0; round < 300; round++) {
            Rule rule = rule("barred " + (random.nextInt(4) == 0 ? "all" : entries(random, 1_000)) + " except "
                    + entries(random, 2_000) + " numbers "
                    + entries(random, 3_000).replace("901-2-", ""));
            assertThat(rule(TEXT.write(rule))).isEqualTo(rule);
            Map<Service, Rule> rules = Map.of(Service.SPEECH, rule, Service.SHORT_DATA, rule("barred 7"));
            assertThat(RuleFormat.FORMAT.read("test", RuleFormat.FORMAT.write(rules)))
                    .isEqualTo(rules);

            Rule heard = Rule.NONE;
            for (Lists<Address> part : lists.identitiesOf(rule)) {
                heard = Rules.sum(heard, lists.ofIdentities(part, heard.equals(Rule.NONE)));
            }
            for (Lists<ExternalNumber> part : lists.numbersOf(rule)) {
                heard = Rules.sum(heard, lists.ofNumbers(part, false));
            }
            assertThat(heard)
                    .usingRecursiveComparison()
                    .ignoringCollectionOrder()
                    .isEqualTo(rule);
        }
    }

    /** None touches another, so that none is merged. */
    private static String entries(Random random, int first) {
        return IntStream.range(0, 1 + random.nextInt(20))
                .map(at -> first + 10 * at)
                .mapToObj(ssi -> (random.nextInt(5) == 0 ? "901-2-" : "")
                        + ssi
                        + (random.nextInt(4) == 0 ? ".." + (ssi + 3) : ""))
                .collect(Collectors.joining(","));
    }

    private static Rule rule(String words) {
        return TEXT.read(List.of(words.split(" ")));
    }
}
