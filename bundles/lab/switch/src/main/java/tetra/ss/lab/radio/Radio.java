package tetra.ss.lab.radio;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import tetra.ss.api.call.Party;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.UAlert;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.Terminal;
import tetra.ss.lab.network.Network;

/** A terminal. It answers an individual call at once, after ringing if the call has hook signalling. */
public final class Radio implements Terminal {
    private final Network.User user;
    private final BiConsumer<Radio, Bits> uplink;
    private final List<Application> common;
    private final List<Application> applications = new CopyOnWriteArrayList<>();
    private volatile Mni serving;
    private volatile int site;
    private volatile boolean on = true;
    private volatile boolean restricted;
    private volatile boolean answersByItself = true;
    private volatile int latestCall;

    Radio(Network.User user, List<Application> common, BiConsumer<Radio, Bits> uplink) {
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
        if (!on) {
            throw new IllegalArgumentException("radio " + identity().ssi() + " is switched off");
        }
        uplink.accept(this, pdu);
    }

    void hear(Bits bits) {
        DownlinkPdu pdu = DownlinkPdu.decode(bits);
        if (pdu instanceof DSetup setup) {
            latestCall = setup.callId();
        } else if (pdu instanceof DCallProceeding proceeding) {
            latestCall = proceeding.callId();
        } else if (pdu instanceof DConnect connect) {
            latestCall = connect.callId();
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
        }
    }

    private void answer(DSetup setup) {
        if (setup.hook() == Hook.HOOK) {
            send(UAlert.of(setup.callId(), setup.duplex()));
        }
        if (answersByItself) {
            send(UConnect.of(setup.callId(), setup.hook(), setup.duplex()));
        }
    }
}
