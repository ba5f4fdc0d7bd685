package tetra.ss.lab.al;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import java.util.function.Supplier;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.AlMessage;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.cmce.UInfo;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UplinkExtras;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.Terminal;

/** One radio's FE1 (served user), FE3 (affected user) and FE5 (second listening party). Thread-safe. */
public final class AlTerminal implements Application {
    private static final int MAX_KEPT = 1_000;

    private final Terminal radio;
    private final Supplier<Dialect> dialect;
    private final BlockingQueue<Primitive> indicated = new LinkedBlockingQueue<>(MAX_KEPT);
    private volatile InvocationResult response = InvocationResult.ACCEPTED;

    public AlTerminal(Terminal radio, Supplier<Dialect> dialect) {
        this.radio = radio;
        this.dialect = dialect;
    }

    /** INTERROGATE request. */
    public void interrogate(Repeated<Address> parties) {
        request(now ->
                UFacility.of(Routeing.SAME_SWMI, List.of(now.interrogate().encode(parties))));
    }

    /** INVOKE request1. */
    public void invoke(Address affected, Optional<Address> second) {
        request(now -> setUp(affected, now.invoking(affected, second)));
    }

    /** INVOKE request1 by a user who wants to be heard. */
    public void askToBeHeard(Address listener) {
        request(now -> setUp(
                listener, List.of(now.askingToBeHeard(new Ssi(radio.identity().ssi())))));
    }

    /** INVOKE request2, in the radio's latest call. */
    public void addListener(Address second) {
        int call = radio.latestCall();
        AlMessage.AddListener adding = new AlMessage.AddListener(Optional.of(call), second);
        request(now -> UInfo.of(call, false)
                .withExtras(carrying(List.of(now.addListener().encode(adding)))));
    }

    /** Sets the INVOKE response that the application gives from now on. */
    public void respondWith(InvocationResult result) {
        response = result;
    }

    /** Returns and forgets what the application has been told, oldest first. */
    public List<Primitive> takePrimitives() {
        List<Primitive> taken = new ArrayList<>();
        indicated.drainTo(taken);
        return taken;
    }

    @Override
    public boolean hear(Terminal self, DownlinkPdu pdu) {
        (pdu instanceof DFacility facility ? facility.pdus() : pdu.facilities())
                .stream()
                        .filter(carried -> carried.type().equals(dialect.get().type()))
                        .forEach(this::read);
        if (pdu instanceof DSetup setup && setup.notification().isPresent()) {
            boolean shown = setup.notification().get().equals(Notification.AL_CALL);
            if (shown || setup.notification().get().equals(Notification.AL_OPERATION)) {
                indicate(new Primitive.InvokeIndication(shown));
                respond(setup);
                return true;
            }
        }
        return false;
    }

    private void respond(DSetup setup) {
        InvocationResult result = response;
        UplinkExtras ack = carrying(
                List.of(dialect.get().response().encode(new AlMessage.Response(Optional.of(setup.callId()), result))));
        if (result == InvocationResult.ACCEPTED) {
            radio.send(UConnect.of(setup.callId(), Hook.DIRECT, Duplex.SIMPLEX).withExtras(ack));
            return;
        }
        DisconnectCause cause = switch (result) {
            case AFFECTED_USER_BUSY -> DisconnectCause.CALLED_PARTY_BUSY;
            case NOT_SUPPORTED -> DisconnectCause.SERVICE_UNAVAILABLE;
            default -> DisconnectCause.SS_SPECIFIC;
        };
        radio.send(UDisconnect.of(setup.callId(), cause).withExtras(ack));
    }

    private void read(SsPdu pdu) {
        Dialect now = dialect.get();
        try {
            indicate(now.read(now.interrogateAck(), pdu, Direction.DOWN)
                    .<Primitive>map(Primitive.InterrogateConfirm::new)
                    .or(() -> now.read(now.invokeAck(), pdu, Direction.DOWN)
                            .or(() -> now.read(now.addListenerAck(), pdu, Direction.DOWN))
                            .map(outcome -> new Primitive.InvokeConfirm(outcome.party(), outcome.result())))
                    .or(() -> now.read(now.information(), pdu, Direction.DOWN)
                            .map(told -> new Primitive.InformationIndication(told.affected())))
                    .orElseGet(() ->
                            new Primitive.ErrorIndication(pdu.isReject() ? "rejected by the network" : "unknown PDU")));
        } catch (DecodeException e) {
            indicate(new Primitive.ErrorIndication(String.valueOf(e.getMessage())));
        }
    }

    /** 6.2.1: FE1 checks a request before it sends it. */
    private void request(Function<Dialect, UplinkPdu> message) {
        try {
            radio.send(message.apply(dialect.get()));
        } catch (IllegalArgumentException e) {
            indicate(new Primitive.ErrorIndication(String.valueOf(e.getMessage())));
        }
    }

    private void indicate(Primitive primitive) {
        while (!indicated.offer(primitive)) {
            indicated.poll();
        }
    }

    /** As in TS 100 392-2 table E.7. */
    private static USetup setUp(Address called, List<SsPdu> pdus) {
        return new USetup(
                0,
                Hook.DIRECT,
                Duplex.SIMPLEX,
                BasicService.speech(CommunicationType.INDIVIDUAL),
                TransmitRequest.REQUESTED,
                CallPriority.UNDEFINED,
                ClirControl.DEFAULT,
                called,
                carrying(pdus));
    }

    private static UplinkExtras carrying(List<SsPdu> pdus) {
        return UplinkExtras.of(pdus.stream()
                .map(pdu -> new UplinkFacility(Routeing.SAME_SWMI, pdu))
                .toList());
    }
}
