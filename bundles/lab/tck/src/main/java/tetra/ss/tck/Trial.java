package tetra.ss.tck;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.identity.Tsi;

/** One rule's run: a fresh switch, between the scripted core and the radios. */
final class Trial implements AutoCloseable {
    /**
     * A call that has connected.
     *
     * @param onAir its call identifier
     * @param heard everything since its U-SETUP
     */
    record Connected(int onAir, Hearing heard) {}

    final SwitchDriver driver;
    final ScriptedCore core;

    private final EventLog log;
    private final List<Hearing.Heard> heard = new CopyOnWriteArrayList<>();

    Trial(Function<Receiver, SwitchDriver> start, EventLog log) {
        this.log = log;
        core = new ScriptedCore(log);
        driver = start.apply(this::hear);
        driver.bind(core);
        settle();
        // Registrations at the start are no part of any rule.
        core.movements.clear();
    }

    /** Returns a core that is not bound. The caller closes it. */
    ScriptedCore anotherCore() {
        return new ScriptedCore(log);
    }

    /** Sends a PDU and does not wait. */
    void send(Tsi radio, UplinkPdu pdu) {
        send(radio, pdu.type().toString(), pdu.encode());
    }

    void send(Tsi radio, String name, Bits pdu) {
        log.note(radio.ssi() + " -> " + name);
        driver.uplink(radio, pdu);
    }

    /** Returns what is heard from the start of some steps until the switch has settled. */
    Hearing observe(Runnable steps) {
        int start = heard.size();
        steps.run();
        settle();
        return since(start);
    }

    Hearing uplink(Tsi radio, UplinkPdu pdu) {
        return observe(() -> send(radio, pdu));
    }

    /** Sets up a call, and has whoever is offered an individual one answer it. */
    Hearing attempt(Tsi caller, USetup setUp) {
        return observe(() -> answer(uplink(caller, setUp)));
    }

    Connected connect(Tsi caller, USetup setUp) {
        Hearing all = attempt(caller, setUp);
        return new Connected(all.first(caller, DConnect.class).callId(), all);
    }

    Connected connect(Tsi caller, Tsi called) {
        return connect(caller, Pdus.setUp(called));
    }

    /** Returns the identifier of a call from Anna to the group, in which nobody talks any more. */
    int quietGroupCall() {
        int call = connect(Fleet.ANNA, Fleet.GROUP).onAir();
        uplink(Fleet.ANNA, UTxCeased.of(call));
        return call;
    }

    void answer(Hearing offers) {
        for (Tsi radio : Fleet.USERS) {
            offers.by(radio, DSetup.class).stream()
                    .filter(offer -> offer.basicService().communicationType() == CommunicationType.INDIVIDUAL)
                    .findFirst()
                    .ifPresent(offer -> send(radio, UConnect.of(offer.callId(), offer.hook(), offer.duplex())));
        }
    }

    /** Returns the switch's id for the call that was set up last. */
    long callId() {
        return core.last(CallEvent.Kind.SET_UP).call().id();
    }

    /** Calls the adapter as core would, on core's thread. */
    <T> T ask(String what, Supplier<T> question) {
        log.note("core calls " + what);
        return result(what + " to return", core.onItsThread(question));
    }

    /** Gives a command as core would, and does not wait for its effect. */
    void command(String what, Runnable command) {
        ask(what, () -> {
            command.run();
            return true;
        });
    }

    <T> T ability(Function<HostAbilities, Optional<T>> which) {
        return which.apply(driver.abilities())
                .orElseThrow(() -> new Breach("HostAbilities lacks a capability that was declared"));
    }

    /** Gives a command that must be carried out, and returns what was heard as a result. */
    Hearing done(String what, Supplier<CompletionStage<CommandResult>> command) {
        return outcome(what, CommandResult.DONE, command);
    }

    /** Gives a command that must be refused, with no PDU and no event. */
    void refused(String what, CommandResult expected, Supplier<CompletionStage<CommandResult>> command) {
        int events = core.events.size();
        outcome(what, expected, command).requireSilence(Fleet.USERS.toArray(Tsi[]::new));
        Breach.require(core.events.size() == events, "An event followed the refused " + what);
    }

    private Hearing outcome(String what, CommandResult expected, Supplier<CompletionStage<CommandResult>> command) {
        return observe(() ->
                Breach.expect("The result of " + what, expected, result("the result of " + what, ask(what, command))));
    }

    <T> T result(String what, CompletionStage<T> stage) {
        log.awaiting(what);
        try {
            return stage.toCompletableFuture().get();
        } catch (ExecutionException e) {
            throw new CompletionException(e.getCause());
        } catch (InterruptedException e) {
            throw new Breach("Gave up waiting for " + what);
        }
    }

    /** Takes a step, and waits until core has one more event of a kind. For use while events are held. */
    void untilReported(CallEvent.Kind kind, Runnable step) {
        int before = core.events(kind).size();
        step.run();
        log.await(kind + " to be reported", () -> core.events(kind).size() > before);
    }

    /** Takes a step, and waits until enough has been heard. For use while events are held. */
    Hearing untilHeard(String what, Predicate<Hearing> enough, Runnable step) {
        int start = heard.size();
        step.run();
        log.await(what, () -> enough.test(since(start)));
        return since(start);
    }

    @Override
    public void close() {
        log.close();
        core.close();
        driver.close();
    }

    private void settle() {
        int before;
        do {
            before = core.activity();
            log.awaiting("the switch to settle");
            driver.settle();
            result("core's thread, which the switch has blocked", core.idle());
        } while (core.activity() != before);
    }

    private Hearing since(int start) {
        return new Hearing(heard.stream().skip(start).toList());
    }

    private void hear(Tsi radio, Bits bits) {
        heard.add(new Hearing.Heard(radio, bits));
        String name;
        try {
            DownlinkPdu pdu = DownlinkPdu.decode(bits);
            name = pdu.type()
                    + Hearing.ssIn(pdu).stream()
                            .map(carried -> " [" + carried + "]")
                            .collect(joining());
        } catch (DecodeException e) {
            name = "unreadable " + bits;
        }
        log.note(radio.ssi() + " <- " + name);
    }
}
