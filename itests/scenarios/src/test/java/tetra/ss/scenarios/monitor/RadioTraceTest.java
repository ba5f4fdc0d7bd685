package tetra.ss.scenarios.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.scenarios.services.Operator;
import tetra.ss.scenarios.services.Service;

/** A radio's trace has what it sends and hears, with every service installed. The viewer 1005 has no grant. */
class RadioTraceTest {
    @RegisterExtension
    final Rig rig = new Rig("user 1006..1007 site 1");

    private final Operator operator = new Operator(rig);

    RadioTraceTest() {
        Stream.of(Service.values()).forEach(operator::install);
        ServiceLoader.load(PduLayouts.class).forEach(rig.core().installed()::add);
    }

    @Test
    void aMemberHasItsGroupsCallsAndPdusAndAStrangerNone() {
        run("tpi:define 1001 Anna", "tpi:activate 2001");
        Trace member = trace(1005, "1002");
        Trace range = trace(1005, "1003..1006");
        Trace stranger = trace(1005, "1006");
        Trace wide = trace(1005, "5000..6000");

        rig.call(1001, 2001);
        rig.hangUp(1001);
        rig.shortData(1001, 2001, "Hello");
        run("as:define 2001 1 sites 1 assign");

        List<String> heard = Watched.arrows(member);
        assertThat(heard)
                .containsSubsequence(
                        "1001>switch set up 1001 to 2001",
                        "tpi>2001 TPI INFORM",
                        "1001>switch release: user request",
                        "1001>switch short message 1001 to 2001",
                        "as>2001 AS ASSIGN (peer layout)");
        assertThat(Watched.arrows(range)).isEqualTo(heard);
        assertThat(Watched.arrows(wide)).isEqualTo(heard);
        assertThat(Watched.arrows(stranger)).isEmpty();
        assertThat(List.of(member.keeps(Rig.id(2001)), stranger.keeps(Rig.id(2001))))
                .containsExactly(true, false);
    }

    @Test
    void aDynamicGroupCountsWhileTheRadioIsInIt() {
        run("dgna:define 2500", "dgna:assign 2500 1001,1002");
        Trace trace = trace(1005, "1006");
        rig.call(1001, 2500);
        assertThat(Watched.take(trace)).isEmpty();

        run("dgna:assign 2500 1006");
        rig.cease(1001);
        run("dgna:deassign 2500 1006");
        rig.hangUp(1001);

        assertThat(Watched.arrows(trace))
                .contains("dgna>1006 DGNA ASSIGN", "1006>switch detached from 2500", "1006>switch leave 1006")
                .containsSubsequence("1006>switch attached to 2500", "1006>switch late entry 1006")
                .anyMatch(arrow -> arrow.contains("cease"))
                .noneMatch(arrow -> arrow.contains("release"));
    }

    @Test
    void anEmergencyCallIsFollowedAfterTheGroupIsTakenAway() {
        run("dgna:define 2500", "dgna:assign 2500 1001,1006");
        Trace trace = trace(1005, "1006");
        rig.call(1001, Setup.to(2500).priority(15));
        run("dgna:deassign 2500 1006");

        assertThat(rig.hangUp(1001).typesBy(1006)).contains("D-RELEASE");
        assertThat(Watched.arrows(trace)).contains("1001>switch release: user request");
    }

    @Test
    void aForwardedCallIsInTheTracesOfBothWhoWereCalled() {
        run("cf:activate 1002 unconditional 1003");
        List<Trace> traces = List.of(trace(1005, "1002"), trace(1005, "1003"));

        rig.call(1001, 1002);
        rig.hangUp(1001);

        assertThat(traces)
                .allSatisfy(trace -> assertThat(Watched.arrows(trace))
                        .containsSubsequence(
                                "switch>core offer 1001 to 1002",
                                "core>switch divert to 1003",
                                "1001>switch release: user request"));
    }

    /** Those of pre-emption, forwarding on no reply and authorization go with commands, and not with decisions. */
    @Test
    void everySsPduThatARadioHearsIsInItsTrace() {
        run("tpi:activate 1001,1002,1003,2001", "ppc:define 1006 14", "cad:define 1007 outgoing 9001");
        run("cf:activate 1004 no-reply 1003 after=5", "dl:activate 1003");
        rig.radio(1004).answerByItself(false);
        List<Integer> radios = List.of(1001, 1002, 1003, 1004, 1006, 1007, 9001);
        List<Trace> traces =
                radios.stream().map(radio -> trace(9001, radio.toString())).toList();

        List<Hearing> steps = List.of(
                rig.call(1001, 1004),
                rig.advance(Duration.ofSeconds(6)),
                rig.call(1006, Setup.to(1001).priority(14)),
                rig.advance(Duration.ofSeconds(5)),
                rig.hangUp(1006),
                rig.call(1007, 1002),
                rig.observe(() -> operator.run("cad:accept 3")),
                rig.hangUp(1007),
                rig.call(1001, 2001));

        for (int at = 0; at < radios.size(); at++) {
            int radio = radios.get(at);
            List<String> heard =
                    steps.stream().flatMap(step -> step.ssBy(radio).stream()).toList();
            assertThat(Watched.take(traces.get(at)))
                    .as("the trace of %d", radio)
                    .extracting(TraceMessage::bits)
                    .isNotEmpty()
                    .containsAll(heard);
        }
    }

    @Test
    void aListenersTraceHasTheCallOnlyForAViewerWithTheGrant() {
        rig.grant(1006, new Permission("dl.listen"), "1001");
        rig.grant(1007, new Permission("dl.listen"), "1004");
        run("dl:activate 1001", "tpi:activate 1002,9001");
        Trace covering = trace(1006, "9001");
        List<Trace> others = List.of(trace(1005, "9001"), trace(1007, "9001"));

        rig.call(1001, 1002);
        rig.cease(1001);
        rig.hangUp(1001);

        assertThat(Watched.take(covering))
                .allMatch(TraceMessage::confidential)
                .anyMatch(message -> message.title().startsWith("cease"));
        assertThat(others).allMatch(trace -> Watched.take(trace).isEmpty() && trace.dropped() == 0);
    }

    @Test
    void aCallThatWasRingingBeforeTheTraceNeedsAGrantUntilItConnects() {
        rig.radio(1002).answerByItself(false);
        rig.call(1001, 1002);
        Trace granted = trace(9001, "1002");
        Trace other = trace(1005, "1002");

        rig.hangUp(1001);

        assertThat(Watched.arrows(granted)).containsExactly("1001>switch release: user request");
        assertThat(Watched.arrows(other)).isEmpty();
    }

    @Test
    void refusalsAreToldFromSuccesses() {
        String define = Wire.bits("000011 00111 0001", Wire.ssi(1001), Wire.latin1("Anna"), "0");
        run("boc:define 1006 barred 1007");
        Trace trace = trace(1005, "all");

        rig.ask(9001, define);
        rig.call(1001, 2001);
        rig.hangUp(1002);
        rig.call(1002, 2001);
        rig.hangUp(1001);
        assertThat(refusals(trace)).isEmpty();

        rig.ask(1002, define);
        rig.ask(1002, "000011 11111 0");
        assertThat(refusals(trace))
                .containsExactly("TPI DEFINE ACK: not authorized", "TPI ACTION NOT SUPPORTED: action not supported");

        rig.call(1006, 1007);
        assertThat(refusals(trace)).anyMatch(refusal -> refusal.startsWith("reject: "));
        rig.shortData(1006, 1007, "Hello");
        assertThat(refusals(trace)).contains("reject: barred: barred");
        rig.power(1003, false);
        rig.call(1001, 1003);
        assertThat(refusals(trace)).singleElement().asString().startsWith("release: ");
    }

    private static List<String> refusals(Trace trace) {
        return Watched.take(trace).stream()
                .flatMap(message -> message.refusal().map(reason -> message.title() + ": " + reason).stream())
                .toList();
    }

    private void run(String... commands) {
        Stream.of(commands).forEach(command -> rig.observe(() -> operator.run(command)));
    }

    private Trace trace(int viewer, String about) {
        return rig.core().monitor().trace(Rig.user(viewer), List.of(IdentityRange.parse(about, Rig.HOME)));
    }
}
