package tetra.ss.lab.radio;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.network.Network;

/** Delivers PDUs to the radios that are switched on, and keeps what they heard until someone looks. */
public final class Air {
    private static final int MAX_KEPT = 200_000;

    private final Map<Tsi, Radio> radios = new ConcurrentSkipListMap<>();
    private final List<Application> applications = new CopyOnWriteArrayList<>();
    private final Deque<Heard> heard = new ArrayDeque<>();
    private final Infrastructure uplink;

    public Air(Infrastructure uplink) {
        this.uplink = uplink;
    }

    /** Gives a user a new radio, which is switched on. */
    public Radio add(Network.User user) {
        Radio radio = new Radio(user, applications, uplink);
        radios.put(user.identity(), radio);
        return radio;
    }

    public void remove(Radio radio) {
        radios.remove(radio.identity());
    }

    /** Runs an application in every radio, also in those that come later. */
    public void install(Application application) {
        applications.add(application);
    }

    public void uninstall(Application application) {
        applications.remove(application);
    }

    /** Removes the applications that all radios run, so that a test can give the radios' answers itself. */
    public void uninstallAll() {
        applications.clear();
    }

    public Optional<Radio> find(Tsi identity) {
        return Optional.ofNullable(radios.get(identity));
    }

    public Radio radio(Tsi identity) {
        return find(identity).orElseThrow(() -> new IllegalArgumentException("there is no radio " + identity));
    }

    public Collection<Radio> radios() {
        return Collections.unmodifiableCollection(radios.values());
    }

    public void send(Tsi recipient, DownlinkPdu pdu) {
        find(recipient).filter(Radio::isOn).ifPresent(radio -> {
            Bits bits = pdu.encode();
            keep(new Heard(recipient, bits));
            radio.hear(bits);
        });
    }

    /** Returns and forgets what was heard, oldest first. */
    public synchronized List<Heard> takeHeard() {
        List<Heard> taken = List.copyOf(heard);
        heard.clear();
        return taken;
    }

    private synchronized void keep(Heard one) {
        if (heard.size() == MAX_KEPT) {
            heard.remove();
        }
        heard.add(one);
    }
}
