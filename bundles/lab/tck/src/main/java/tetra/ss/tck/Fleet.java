package tetra.ss.tck;

import java.util.List;
import tetra.ss.api.host.Site;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * The network that a driver sets up before each rule. All radios are registered and in no call, and the group is
 * attached. No user can take part in two calls at once, and nobody has CLIR unless their U-SETUP asks for it.
 */
public final class Fleet {
    public static final Mni NETWORK = new Mni(901, 1);

    /** A network that {@link #NETWORK} has an ISI to, if it has {@link Capability#ISI}. The suite uses no user of it. */
    public static final Mni NEIGHBOUR = new Mni(901, 2);

    public static final Tsi ANNA = NETWORK.tsi(1001);
    public static final Tsi BEN = NETWORK.tsi(1002);
    public static final Tsi CARA = NETWORK.tsi(1003);
    public static final Tsi DAN = NETWORK.tsi(1004);
    public static final Tsi EVE = NETWORK.tsi(1005);
    public static final Tsi MONITOR = NETWORK.tsi(9001);

    /** The one user who is not authenticated, and who uses security class 1. */
    public static final Tsi STRANGER = NETWORK.tsi(1006);

    /** The one user who lacks a subscription: that to TPI for data calls. */
    public static final Tsi SPEECH_ONLY = EVE;

    public static final List<Tsi> USERS = List.of(ANNA, BEN, CARA, DAN, EVE, STRANGER, MONITOR);
    public static final Tsi GROUP = NETWORK.tsi(2001);
    public static final List<Tsi> MEMBERS = List.of(ANNA, BEN, CARA);

    /** An identity that does not exist until a rule creates it as a group. */
    public static final Tsi DYNAMIC_GROUP = NETWORK.tsi(2500);

    /** An identity that does not exist. */
    public static final Tsi UNKNOWN = NETWORK.tsi(3000);

    /** The only short number. It is {@link #ANNA}'s, and stands for {@link #DAN}. */
    public static final int SHORT_NUMBER = 7;

    public static final Site TOWN = new Site(1, 52.52, 13.40, 1);
    public static final Site HARBOUR = new Site(2, 53.55, 9.99, 2);
    public static final List<Site> SITES = List.of(TOWN, HARBOUR);

    private Fleet() {}

    /** Returns where a user starts. */
    public static Site siteOf(Tsi user) {
        return user.equals(CARA) ? HARBOUR : TOWN;
    }
}
