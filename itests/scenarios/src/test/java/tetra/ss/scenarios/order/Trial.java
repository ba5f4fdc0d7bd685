package tetra.ss.scenarios.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatRuntimeException;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.scenarios.order.Definitions.USERS;
import static tetra.ss.scenarios.order.TableOne.CHANNEL_HOLDER;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.grant.Permission;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.lab.api.RadioCall;
import tetra.ss.lab.call.Audience;
import tetra.ss.lab.radio.Heard;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.scenarios.faults.Records;
import tetra.ss.scenarios.order.Attempt.State;
import tetra.ss.scenarios.order.Attempt.Verdict;
import tetra.ss.scenarios.order.Outcome.Connection;
import tetra.ss.scenarios.order.Outcome.Ending;
import tetra.ss.scenarios.services.Operator;
import tetra.ss.scenarios.services.Service;

/** The product with some definitions. It plays calls to their end, and checks all listening after every step. */
final class Trial implements AutoCloseable {
    private static final int LISTENER = 9002;
    private static final int FULL_SITE = 4;

    /** A busy user is in a call with the radio whose SSI is this much higher. */
    private static final int PARTNER = 10;

    /** Longer than a warning and shorter than the time for no reply, so that the switch acts between the two. */
    private static final Duration STEP = Duration.ofSeconds(5);
    /** Enough for a warning, a dispatcher and no reply at each user. After that, only the switch's own timers are left. */
    private static final int SHORT_STEPS = 16;

    private static final Duration LONG_STEP = Duration.ofMinutes(3);
    private static final int MAX_STEPS = 20;
    private static final Map<Notification, Ending> NOTIFIED = Map.of(
            Notification.CALL_BARRED_BY_BOC, Ending.BARRED_OUTGOING,
            Notification.CALL_BARRED_BY_BIC, Ending.BARRED_INCOMING,
            Notification.CALL_REJECTED_BY_AS, Ending.OUTSIDE_AREA);
    private static final Map<DisconnectCause, Ending> CAUSED = Map.of(
            DisconnectCause.SS_SPECIFIC,
            Ending.REJECTED_BY_DISPATCHER,
            DisconnectCause.CALLED_PARTY_BUSY,
            Ending.BUSY,
            DisconnectCause.TIMER_EXPIRY,
            Ending.NO_REPLY,
            DisconnectCause.CALLED_PARTY_NOT_REACHABLE,
            Ending.NOT_REACHABLE,
            DisconnectCause.CONGESTION,
            Ending.NO_CHANNEL);

    private final Rig rig = new Rig("site 4 50.11 8.68", "user 1011..1014 site 1", "user 1021..1022 site 4");
    private final Operator operator = new Operator(rig);
    private final Records records = new Records(() -> rig.store().journal("audit"));
    private final List<Heard> heard = new ArrayList<>();
    private final Definitions defined;

    Trial(Definitions defined) {
        this.defined = defined;
    }

    void define() {
        defined.installed.forEach(operator::install);
        defined.commands.forEach(operator::run);
        for (int user : defined.granted) {
            rig.grant(LISTENER, DiscreetListening.LISTEN, Integer.toString(user));
            rig.grant(LISTENER, AmbienceListening.LISTEN, Integer.toString(user));
        }
        if (defined.has(Service.DL)) {
            defined.wanted.forEach(user -> tryToListen("dl:activate", user));
        }
        step(rig.channels(FULL_SITE, 1));
    }

    Outcome play(Attempt attempt) {
        prepare(attempt);
        heard.clear();
        Setup setup = attempt.dialsShort() ? Setup.toShortNumber(Definitions.SHORT_NUMBER) : Setup.to(attempt.called());
        step(rig.call(
                attempt.caller(),
                setup.priority(attempt.priority()).area(attempt.area()).hook()));
        int call = latestCallOf(attempt.caller());
        if (attempt.isEmergency()) {
            assertThat(audienceOf(call))
                    .as("an emergency call connects at once")
                    .isPresent();
        }
        int authorizations = 0;
        for (int steps = 0;
                audienceOf(call).isEmpty() && releaseOf(attempt.caller(), call).isEmpty();
                steps++) {
            assertThat(steps).as("steps until the call connects or ends").isLessThan(MAX_STEPS);
            if (waitsForDispatcher(call)) {
                authorizations++;
                decide(call, attempt.verdict());
            } else {
                Duration time = steps < SHORT_STEPS ? STEP : LONG_STEP;
                step(answerWaitingCall(attempt).orElseGet(() -> rig.advance(time)));
            }
        }
        if (audienceOf(call).filter(audience -> audience.call().isGroupCall()).isPresent()) {
            // Its busy members follow after their warning.
            step(rig.advance(STEP));
        }
        Outcome outcome = new Outcome(
                releaseOf(attempt.caller(), call).map(Trial::endingOf).orElse(Ending.CONNECTED),
                new TreeSet<>(USERS.stream()
                        .filter(user -> setupsOf(user, call).findAny().isPresent())
                        .toList()),
                gaveWay(),
                authorizations,
                audienceOf(call).map(this::connectionOf));
        clear(attempt);
        return outcome;
    }

    /** A call that is refused at once gets no D-CALL PROCEEDING, and is not the radio's latest. */
    private int latestCallOf(int caller) {
        return new Hearing(heard).by(caller).get(0) instanceof DRelease refusal
                ? refusal.callId()
                : rig.radio(caller).latestCall();
    }

    private boolean waitsForDispatcher(int call) {
        return defined.has(Service.CAD) && operator.run("cad:calls").matches("call " + call + ": .*, waiting .*");
    }

    private void decide(int call, Verdict verdict) {
        step(
                verdict == Verdict.IGNORE
                        ? rig.advance(Duration.ofMinutes(1))
                        : rig.observe(
                                () -> operator.run("cad:" + verdict.name().toLowerCase(Locale.ROOT) + " " + call)));
    }

    private Optional<Hearing> answerWaitingCall(Attempt attempt) {
        return USERS.stream()
                .filter(user -> !rig.radio(user).calls(RadioCall.State.WAITING).isEmpty())
                .findFirst()
                .flatMap(user -> switch (attempt.states().get(user)) {
                    case BUSY_AND_REFUSING -> Optional.of(rig.refuse(user, DisconnectCause.CALLED_PARTY_BUSY));
                    case BUSY_BUT_WILLING ->
                        Optional.of(
                                defined.has(Service.HOLD)
                                        ? rig.observe(() -> operator.runAs(user, "hold:invoke " + user))
                                        : rig.answer(user));
                    default -> Optional.empty();
                });
    }

    private void prepare(Attempt attempt) {
        attempt.states().forEach((user, state) -> {
            if (state == State.OFF) {
                step(rig.power(user, false));
            } else if (state == State.SILENT) {
                rig.radio(user).answerByItself(false);
            } else if (state == State.LISTENED_TO && defined.has(Service.AL)) {
                tryToListen("al:invoke", user);
            } else if (state.isBusy()) {
                step(rig.call(user, Setup.to(user + PARTNER).priority(state.priorityAskedFor())));
                if (waitsForDispatcher(rig.radio(user).latestCall())) {
                    decide(rig.radio(user).latestCall(), Verdict.ACCEPT);
                }
                assertThat(rig.radio(user).calls(RadioCall.State.CONNECTED)).hasSize(1);
            }
        });
        if (attempt.congested()) {
            step(rig.move(attempt.caller(), FULL_SITE));
            step(rig.call(CHANNEL_HOLDER, CHANNEL_HOLDER + 1));
        }
    }

    private void clear(Attempt attempt) {
        for (int user : List.of(attempt.caller(), 1001, 1002, 1003, 1004, CHANNEL_HOLDER)) {
            for (RadioCall call : rig.radio(user).calls()) {
                step(rig.send(user, UDisconnect.of(call.id(), DisconnectCause.USER_REQUEST)));
            }
        }
        assertThat(rig.lab().switchboard().audiences()).isEmpty();
        for (int user : USERS) {
            rig.radio(user).answerByItself(true);
            if (!rig.radio(user).isOn()) {
                rig.power(user, true);
            }
        }
        if (attempt.congested()) {
            rig.move(attempt.caller(), Definitions.SITES.get(attempt.caller()));
        }
        assertThat(rig.core().counters().keySet()).noneMatch(counter -> counter.startsWith("faults."));
    }

    private void tryToListen(String command, int user) {
        Runnable ask = () -> operator.runAs(LISTENER, command + " " + user);
        step(rig.observe(
                defined.granted.contains(user)
                        ? ask
                        : () -> assertThatRuntimeException()
                                .isThrownBy(ask::run)
                                .withMessageContaining("not authorized")));
    }

    private void step(Hearing hearing) {
        heard.addAll(hearing.all());
        for (Audience audience : rig.lab().switchboard().audiences()) {
            Call call = audience.call();
            if (call.mode() != CallMode.ORDINARY) {
                requireGrantAndRecord(
                        call,
                        call.caller().identity(),
                        AmbienceListening.LISTEN,
                        Set.of(call.called().identity()));
            }
            for (Tsi listener : audience.listeners().keySet()) {
                requireGrantAndRecord(call, listener, DiscreetListening.LISTEN, audience.participants());
            }
        }
    }

    private void requireGrantAndRecord(Call call, Tsi listener, Permission permission, Set<Tsi> parties) {
        assertThat(listener).isEqualTo(id(LISTENER));
        assertThat(parties)
                .as("a party of %s over whom there is a grant of %s, and a record", call, permission)
                .anyMatch(party -> defined.granted.contains(party.ssi())
                        && records.hasOpen(call.id(), Records.of(listener, permission, party)));
    }

    private Connection connectionOf(Audience audience) {
        Call call = audience.call();
        int party = call.called().identity().ssi();
        String name = Wire.latin1(Definitions.nameOf(call.caller().identity().ssi()));
        return new Connection(
                party,
                call.priority(),
                audience.participants().stream()
                        .map(Tsi::ssi)
                        .flatMap(user -> setupsOf(user, call.airIdentifier()))
                        .anyMatch(setup -> setup.callingParty().isPresent()),
                new Hearing(heard).bitsBy(party).stream().anyMatch(bits -> bits.contains(name)),
                audience.listeners().containsKey(id(LISTENER)),
                USERS.contains(party) && !rig.radio(party + PARTNER).calls().isEmpty());
    }

    private Set<Integer> gaveWay() {
        Set<Integer> users = new TreeSet<>();
        USERS.stream().filter(user -> wasPreEmpted(user + PARTNER)).forEach(users::add);
        Stream.of(CHANNEL_HOLDER).filter(this::wasPreEmpted).forEach(users::add);
        return users;
    }

    private boolean wasPreEmpted(int user) {
        return heardBy(user, DRelease.class).anyMatch(release -> release.cause().equals(DisconnectCause.PRE_EMPTED));
    }

    private static Ending endingOf(DRelease release) {
        return release.notification()
                .map(NOTIFIED::get)
                .or(() -> Optional.ofNullable(CAUSED.get(release.cause())))
                .orElseThrow(() -> new AssertionError("the model knows no such end: " + release));
    }

    private Optional<Audience> audienceOf(int call) {
        return rig.lab().switchboard().audiences().stream()
                .filter(audience -> audience.call().airIdentifier() == call)
                .findFirst();
    }

    private Optional<DRelease> releaseOf(int user, int call) {
        return heardBy(user, DRelease.class)
                .filter(release -> release.callId() == call)
                .findFirst();
    }

    private Stream<DSetup> setupsOf(int user, int call) {
        return heardBy(user, DSetup.class).filter(setup -> setup.callId() == call);
    }

    private <T> Stream<T> heardBy(int user, Class<T> type) {
        return new Hearing(heard).by(user).stream().filter(type::isInstance).map(type::cast);
    }

    @Override
    public void close() {
        rig.close();
    }
}
