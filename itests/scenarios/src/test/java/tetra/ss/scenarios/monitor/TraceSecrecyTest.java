package tetra.ss.scenarios.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.operations.CallInfo;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.UCallRestore;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.lab.radio.Radio;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;

class TraceSecrecyTest {
    private static final String[] NETWORK = {
        "user 1006..1008 site 1",
        "user 9003..9005 site 1 console",
        "grant 9003 al.listen all",
        "grant 9004 al.listen 1006",
        "grant 9004 dl.listen 1001",
        "grant 9005 al.listen 1007",
        "grant 9005 dl.listen 1004"
    };
    private static final String AL_INVOKE = "010101 00111 0";
    private static final int[] RADIOS = {1001, 1002, 1003, 1004};
    private static final int[] PARTIES = {1001, 1002, 1003, 1004, 2001};

    @Property(tries = 12, seed = "39221", shrinking = ShrinkingMode.OFF)
    void withoutAGrantTheTraceAndTheCallsAreTheSameWhetherOrNotAnyoneListens(@ForAll long seed) {
        assertThat(play(seed, true)).isNotEmpty().containsExactlyElementsOf(play(seed, false));
    }

    @Test
    void aGrantShowsWhatConcernsItsTargetsAndNothingElse() {
        try (Rig rig = new Rig(NETWORK)) {
            Watched lab = new Watched(rig);
            Trace covering = lab.traceFor(9004);
            Trace other = lab.traceFor(9005);
            rig.call(9003, Setup.to(1006).carrying(AL_INVOKE));
            rig.ask(9001, "010100 01001 0001", Wire.ssi(1001), "0");
            rig.observe(() -> Rig.await(lab.dl.activate(Rig.DISPATCHER, Rig.ids(1001), Watch.EVERYTHING)));
            rig.call(1001, 1002);

            assertThat(Watched.arrows(covering))
                    .contains(
                            "9003>switch set up 9003 to 1006",
                            "9003>al AL INVOKE1 (peer layout)",
                            "9001>dl DL INTERROGATE (provisional layout)",
                            "core>switch 9001 listens to 1001: begins");
            assertThat(Watched.take(other))
                    .isNotEmpty()
                    .allMatch(
                            message -> !message.confidential() && message.call().equals(OptionalLong.of(1)));
            assertThat(Rig.await(lab.monitor.listening(Rig.user(9004))))
                    .extracting(session -> session.access().target().ssi())
                    .containsExactly(1006, 1001);
            assertThat(Rig.await(lab.monitor.listening(Rig.user(9005)))).isEmpty();
            assertThat(Rig.await(lab.monitor.calls(Rig.user(9004))))
                    .extracting(call -> call.called().ssi(), CallInfo::id)
                    .containsExactly(tuple(1006, OptionalLong.empty()), tuple(1002, OptionalLong.empty()));
            assertThat(Rig.await(lab.monitor.calls(Rig.DISPATCHER)))
                    .extracting(CallInfo::id)
                    .containsExactly(OptionalLong.of(1), OptionalLong.of(2));
        }
    }

    @Test
    void grantsOverTheBoundsOfARangeDoNotShowIt() {
        try (Rig rig = new Rig(NETWORK)) {
            rig.grant(9004, DiscreetListening.LISTEN, "1004");
            Trace trace = new Watched(rig).traceFor(9004);
            rig.ask(9001, "010100 01001 1111", Wire.ssi(1001), Wire.ssi(1004), "0");

            assertThat(Watched.arrows(trace)).noneMatch(arrow -> arrow.startsWith("9001>"));
        }
    }

    @Test
    void whatIsBufferedGoesWithTheGrantAndNeedsAnAuthenticatedViewer() {
        try (Rig rig = new Rig(NETWORK)) {
            Watched lab = new Watched(rig);
            Trace revoked = lab.traceFor(9004);
            Requester unproven = new Requester(
                    Rig.id(9001), Requester.SecurityClass.CLASS_3, Requester.Authentication.NOT_AUTHENTICATED);
            Trace unauthenticated = lab.monitor.trace(unproven, List.of());
            rig.call(9003, Setup.to(1006).carrying(AL_INVOKE));
            rig.revoke(9004, AmbienceListening.LISTEN);

            assertThat(Watched.take(revoked)).isEmpty();
            assertThat(Watched.take(unauthenticated)).isEmpty();
            assertThat(Rig.await(lab.monitor.calls(unproven))).isEmpty();
            assertThat(Rig.await(lab.monitor.listening(unproven))).isEmpty();
        }
    }

    @Test
    void listeningThatBeganBeforeTheTraceAndAnIntrudersTurnStayHidden() {
        try (Rig rig = new Rig(NETWORK)) {
            Watched lab = new Watched(rig);
            Rig.await(lab.dl.activate(Rig.DISPATCHER, Rig.ids(2001), Watch.EVERYTHING));
            rig.call(1001, 2001);
            rig.cease(1001);
            rig.call(9003, Setup.to(1006).carrying(AL_INVOKE));
            Trace trace = lab.traceFor(1002);
            Trace granted = lab.traceFor(9001);

            rig.observe(() -> Rig.await(lab.dl.intrude(Rig.DISPATCHER, 1)));
            assertThat(Rig.await(lab.monitor.calls(Rig.user(1002))))
                    .extracting(CallInfo::talker)
                    .containsExactly(Optional.empty());
            rig.cease(9001);
            rig.hangUp(9001);
            rig.hangUp(9003);

            assertThat(Watched.take(trace)).isEmpty();
            assertThat(Watched.take(granted)).extracting(TraceMessage::title).contains("grant 9001", "leave 9001");
        }
    }

    @Test
    void theLateEntryOfSomeoneWhoWasBeingListenedToIsHidden() {
        try (Rig rig = new Rig(NETWORK)) {
            Watched lab = new Watched(rig);
            Trace trace = lab.traceFor(1002);
            Trace granted = lab.traceFor(9001);
            rig.call(9003, Setup.to(1004).carrying(AL_INVOKE));
            rig.call(1001, 2001);
            rig.hangUp(9003);
            rig.power(1003, false);
            rig.power(1003, true);

            assertThat(Watched.arrows(granted)).contains("1004>switch late entry 1004");
            assertThat(Watched.arrows(trace))
                    .contains("1003>switch late entry 1003")
                    .noneMatch(arrow -> arrow.contains("1004"));
        }
    }

    @Test
    void attemptsAreHiddenWhereTheServicesAreNotInstalled() {
        try (Rig rig = new Rig(NETWORK)) {
            Trace trace = rig.core().monitor().trace(Rig.user(1002), List.of());
            Trace granted = rig.core().monitor().trace(Rig.DISPATCHER, List.of());
            rig.call(9003, Setup.to(1006).carrying(AL_INVOKE));
            rig.ask(9001, "010100 01001 0001", Wire.ssi(1001), "0");
            rig.ask(9001, "000001 0101", Wire.ssi(1001), "0");

            assertThat(Watched.take(trace)).isEmpty();
            assertThat(Watched.take(granted))
                    .filteredOn(message -> message.title().endsWith("contents withheld"))
                    .hasSize(3)
                    .allMatch(message -> message.bits().isEmpty());
        }
    }

    /** Returns all that a viewer without a grant is shown of random calls. The listeners have dice of their own. */
    private static List<Object> play(long seed, boolean listening) {
        try (Rig rig = new Rig(NETWORK)) {
            Watched lab = new Watched(rig);
            Rig.await(lab.tpi.activate(
                    Rig.DISPATCHER,
                    Rig.ids(1001, 1002, 1006, 2001, 9001, 9003),
                    ActivationRequest.both(Delivery.IDENTITY_NAME_AND_PRIORITY)));
            if (listening) {
                Rig.await(lab.dl.activate(Rig.DISPATCHER, Rig.ids(PARTIES), Watch.EVERYTHING));
            }
            List<Trace> traces = Stream.of("all", "1004", "9001..9003", "1006")
                    .map(about -> lab.monitor.trace(Rig.user(1002), List.of(IdentityRange.parse(about, Rig.HOME))))
                    .toList();
            Trace granted = lab.traceFor(9001);
            Random users = new Random(seed);
            Random listeners = new Random(~seed);
            List<Object> shown = new ArrayList<>();
            for (int step = 0; step < 50; step++) {
                act(rig, users);
                if (listening) {
                    rig.observe(() -> listen(rig, lab, listeners));
                }
                traces.stream()
                        .flatMap(trace -> Watched.take(trace).stream())
                        .forEach(message -> shown.add(List.of(
                                message.number(),
                                message.from(),
                                message.to(),
                                message.call(),
                                message.identities(),
                                message.title(),
                                message.fields())));
                shown.add(Rig.await(lab.monitor.calls(Rig.user(1002))));
            }
            assertThat(Watched.take(granted).stream().anyMatch(TraceMessage::confidential))
                    .isEqualTo(listening);
            assertThat(rig.core().counters()).doesNotContainKey("trace.faults");
            return shown;
        }
    }

    private static void act(Rig rig, Random dice) {
        int user = RADIOS[dice.nextInt(RADIOS.length)];
        int other = PARTIES[dice.nextInt(PARTIES.length)];
        boolean inCall =
                rig.lab().switchboard().callControl().availabilityOf(Rig.id(user)) == CallControl.Availability.BUSY;
        switch (inCall ? dice.nextInt(5) : -1) {
            case 0, 1 -> rig.talk(user, DemandPriority.LOW);
            case 2 -> rig.cease(user);
            case 3 -> rig.move(user, 1 + dice.nextInt(3));
            case 4 -> rig.hangUp(user);
            default -> rig.call(user, other);
        }
    }

    private static void listen(Rig rig, Watched lab, Random dice) {
        Radio monitor = rig.radio(9001);
        switch (dice.nextInt(10)) {
            case 0 -> lab.al.invoke(Rig.user(9003), Rig.id(1006), Optional.of(Rig.id(9002)));
            case 1 -> rig.radio(9003).send(Setup.to(1007).carrying(AL_INVOKE).pdu());
            case 2 -> rig.radio(1008).send(Setup.to(1007).carrying(AL_INVOKE).pdu());
            case 3 -> lab.al.end(Rig.user(9003), Rig.id(1006 + dice.nextInt(2)));
            case 4 -> monitor.send(UDisconnect.of(monitor.latestCall(), DisconnectCause.USER_REQUEST));
            case 5 -> lab.dl.leave(Rig.DISPATCHER, monitor.latestCall());
            case 6 -> lab.dl.monitor(Rig.DISPATCHER, monitor.latestCall());
            case 7 -> monitor.send(Bits.parse(Wire.uFacility(Wire.bits("010100 01001 0001", Wire.ssi(1001), "0"))));
            case 8 -> monitor.send(UTxDemand.of(monitor.latestCall(), DemandPriority.LOW, Encryption.CLEAR));
            default ->
                monitor.send(UCallRestore.of(
                        monitor.latestCall(),
                        TransmitRequest.REQUESTED,
                        new Ssi(1001),
                        BasicService.speech(CommunicationType.GROUP)));
        }
    }
}
