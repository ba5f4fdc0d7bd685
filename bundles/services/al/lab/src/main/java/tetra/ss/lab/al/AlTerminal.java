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
        request(new AlMessage.Interrogate(parties), pdu -> UFacility.of(Routeing.SAME_SWMI, List.of(pdu)));
    }

    /** INVOKE request1. */
    public void invoke(Address affected, Optional<Address> second) {
        request(new AlMessage.Invoke(Optional.of(affected), second), pdu -> setUp(affected, pdu));
    }

    /** INVOKE request1 by a user who wants to be heard. */
    public void askToBeHeard(Address listener) {
        request(dialect.get().askingToBeHeard(new Ssi(radio.identity().ssi())), pdu -> setUp(listener, pdu));
    }

    /** INVOKE request2, in the radio's latest call. */
    public void addListener(Address second) {
        int call = radio.latestCall();
        request(
                new AlMessage.AddListener(call, second),
                pdu -> UInfo.of(call, false).withExtras(carrying(pdu)));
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
        UplinkExtras ack = dialect.get()
                .encode(new AlMessage.Response(setup.callId(), result))
                .map(AlTerminal::carrying)
                .orElse(UplinkExtras.NONE);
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
        try {
            AlMessage message = pdu.isReject()
                    ? null
                    : dialect.get().decode(pdu, Direction.DOWN).orElse(null);
            if (message instanceof AlMessage.InterrogateAck ack) {
                indicate(new Primitive.InterrogateConfirm(ack.findings()));
            } else if (message instanceof AlMessage.Outcome outcome) {
                indicate(new Primitive.InvokeConfirm(outcome.affected(), outcome.result()));
            } else if (message instanceof AlMessage.Information information) {
                indicate(new Primitive.InformationIndication(information.affected()));
            } else {
                indicate(new Primitive.ErrorIndication(pdu.isReject() ? "rejected by the network" : "unknown PDU"));
            }
        } catch (DecodeException e) {
            indicate(new Primitive.ErrorIndication(String.valueOf(e.getMessage())));
        }
    }

    /** 6.2.1: FE1 checks a request before it sends it. */
    private void request(AlMessage message, Function<SsPdu, UplinkPdu> carrier) {
        try {
            SsPdu pdu = dialect.get()
                    .encode(message)
                    .orElseThrow(() -> new IllegalArgumentException("provisional PDUs are off"));
            radio.send(carrier.apply(pdu));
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
    private static USetup setUp(Address called, SsPdu pdu) {
        return new USetup(
                0,
                Hook.DIRECT,
                Duplex.SIMPLEX,
                BasicService.speech(CommunicationType.INDIVIDUAL),
                TransmitRequest.REQUESTED,
                CallPriority.UNDEFINED,
                ClirControl.DEFAULT,
                called,
                carrying(pdu));
    }

    private static UplinkExtras carrying(SsPdu pdu) {
        return UplinkExtras.of(List.of(new UplinkFacility(Routeing.SAME_SWMI, pdu)));
    }
}
