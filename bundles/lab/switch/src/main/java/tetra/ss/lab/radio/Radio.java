package tetra.ss.lab.radio;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import tetra.ss.api.call.Party;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.UAlert;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.RadioCall;
import tetra.ss.lab.api.Terminal;
import tetra.ss.lab.network.Network;

/** A terminal. It answers an individual call at once, after ringing if the call has hook signalling. A waiting call only rings. */
public final class Radio implements Terminal {
    private final Network.User user;
    private final Infrastructure uplink;
    private final List<Application> common;
    private final List<Application> applications = new CopyOnWriteArrayList<>();
    private volatile Mni serving;
    private volatile int site;
    private volatile boolean on = true;
    private volatile boolean restricted;
    private volatile boolean answersByItself = true;
    private volatile boolean yields;
    private volatile int latestCall;

    Radio(Network.User user, List<Application> common, Infrastructure uplink) {
        this.common = common;
        this.user = user;
        this.uplink = uplink;
        serving = user.identity().mni();
        site = user.site();
        restricted = has(Network.Trait.CLIR);
    }

    @Override
    public Tsi identity() {
        return user.identity();
    }

    public Network.User user() {
        return user;
    }

    public boolean has(Network.Trait trait) {
        return user.traits().contains(trait);
    }

    /** Returns what the switch knows of this radio's security. */
    public Requester requester() {
        return new Requester(
                identity(),
                has(Network.Trait.CLASS_1) ? Requester.SecurityClass.CLASS_1 : Requester.SecurityClass.CLASS_2,
                has(Network.Trait.UNAUTHENTICATED)
                        ? Requester.Authentication.NOT_AUTHENTICATED
                        : Requester.Authentication.AUTHENTICATED);
    }

    /** Returns the user as a party to a call, under their standing CLIR setting. */
    public Party party() {
        return restricted ? Party.of(identity()).restricted() : Party.of(identity());
    }

    /** Likewise for a PDU to or from this radio. A gateway stands for the external number in it. */
    public Party party(UplinkPdu pdu) {
        return has(Network.Trait.GATEWAY)
                ? new Party(identity(), party().presentation(), pdu.externalNumber(), Optional.empty())
                : party();
    }

    @Override
    public Mni serving() {
        return serving;
    }

    public void registerIn(Mni network, int atSite) {
        serving = network;
        site = atSite;
    }

    public int site() {
        return site;
    }

    public boolean isOn() {
        return on;
    }

    @Override
    public int latestCall() {
        return latestCall;
    }

    @Override
    public List<RadioCall> calls() {
        return uplink.callsOf(identity());
    }

    @Override
    public int currentCall() {
        List<RadioCall> calls = calls();
        if (has(Network.Trait.CONSOLE) && calls.stream().noneMatch(call -> call.state() == RadioCall.State.HELD)) {
            return latestCall;
        }
        return calls.stream()
                .max(Comparator.<RadioCall, Boolean>comparing(
                                call -> call.state() != RadioCall.State.WAITING && call.state() != RadioCall.State.HELD)
                        .thenComparing(call -> call.id() == latestCall)
                        .thenComparing(call -> call.state() != RadioCall.State.LISTENING))
                .map(RadioCall::id)
                .orElse(latestCall);
    }

    @Override
    public Set<Tsi> groups() {
        return uplink.groupsOf(identity());
    }

    @Override
    public void attach(Tsi group, boolean attached) {
        requireOn();
        uplink.attach(this, group, attached);
    }

    @Override
    public boolean answersByItself() {
        return answersByItself;
    }

    @Override
    public boolean yieldsWhenWarned() {
        return yields;
    }

    public void yieldWhenWarned(boolean hangsUp) {
        yields = hangsUp;
    }

    /** Has the user press a key, which one of the applications must know. */
    public void press(Application.Key key) {
        requireOn();
        if (Stream.concat(common.stream(), applications.stream()).noneMatch(each -> each.press(this, key))) {
            throw new IllegalArgumentException("no application in the radio has the key " + key);
        }
    }

    /** Returns the identifier of the oldest call that rings or waits. */
    public int ringingCall() {
        return calls().stream()
                .filter(call -> call.state() == RadioCall.State.RINGING || call.state() == RadioCall.State.WAITING)
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("radio " + identity().ssi() + " is not ringing"))
                .id();
    }

    /** Has the user answer a call that rings or waits. */
    public void answer(int id) {
        calls().stream()
                .filter(call -> call.id() == id)
                .forEach(call -> send(UConnect.of(id, Hook.HOOK, call.duplex())));
    }

    public void moveTo(int newSite) {
        site = newSite;
    }

    public void power(boolean isOn) {
        on = isOn;
    }

    public void restrictIdentity(boolean isRestricted) {
        restricted = isRestricted;
    }

    public void answerByItself(boolean answers) {
        answersByItself = answers;
    }

    public void install(Application application) {
        applications.add(application);
    }

    public void uninstall(Application application) {
        applications.remove(application);
    }

    @Override
    public void send(UplinkPdu pdu) {
        send(pdu.encode());
    }

    public void send(Bits pdu) {
        requireOn();
        uplink.receive(this, pdu);
    }

    private void requireOn() {
        if (!on) {
            throw new IllegalArgumentException("radio " + identity().ssi() + " is switched off");
        }
    }

    void hear(Bits bits) {
        DownlinkPdu pdu = DownlinkPdu.decode(bits);
        if (pdu instanceof DSetup setup) {
            latestCall = setup.callId();
        } else if (pdu instanceof DCallProceeding proceeding) {
            latestCall = proceeding.callId();
        } else if (pdu instanceof DConnect connect) {
            latestCall = connect.callId();
        } else if (pdu instanceof DInfo info) {
            latestCall = info.newCallId().orElse(latestCall);
        }
        boolean handled = false;
        for (Application application : common) {
            handled |= application.hear(this, pdu);
        }
        for (Application application : applications) {
            handled |= application.hear(this, pdu);
        }
        if (!handled
                && pdu instanceof DSetup setup
                && setup.basicService().communicationType() == CommunicationType.INDIVIDUAL) {
            answer(setup);
        } else if (!handled
                && yields
                && pdu instanceof DInfo info
                && info.notification().equals(Optional.of(Notification.IMMINENT_DISCONNECTION))) {
            send(UDisconnect.of(info.callId(), DisconnectCause.USER_REQUEST));
        }
    }

    private void answer(DSetup setup) {
        if (setup.hook() == Hook.HOOK) {
            send(UAlert.of(setup.callId(), setup.duplex()));
        }
        boolean waits = setup.hook() == Hook.HOOK
                && calls(RadioCall.State.WAITING).stream().anyMatch(call -> call.id() == setup.callId());
        if (answersByItself && !waits) {
            send(UConnect.of(setup.callId(), setup.hook(), setup.duplex()));
        }
    }
}
