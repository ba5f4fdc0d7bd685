package tetra.ss.bench.national;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;

/**
 * A network whose subscriber data is arithmetic, so that neither its memory nor its time is taken for the product's.
 * Every 20 users form a group and are at one site.
 */
final class Country implements Directory, Sites {
    static final Mni NETWORK = new Mni(901, 1);
    static final Requester OPERATOR = Requester.trusted(NETWORK.tsi(9_001));
    static final int SITES = 5_000;
    static final int GROUP_SIZE = 20;
    static final int WATCHES = 10_000;
    static final int MONITORS = 100;
    static final int MAX_USERS = 7_000_000;

    private static final int FIRST_MONITOR = 10_000;
    private static final int FIRST_USER = 1_000_000;
    private static final int FIRST_GROUP = 8_000_000;
    private static final int FIRST_DYNAMIC_GROUP = 12_000_000;

    private final int users;
    private final List<Site> sites;

    Country(int users) {
        this.users = users;
        Random random = new Random(1);
        sites = IntStream.range(0, SITES)
                .mapToObj(site -> new Site(site + 1, random.nextDouble(47, 55), random.nextDouble(6, 14), site / 10))
                .toList();
    }

    int users() {
        return users;
    }

    int groups() {
        return users / GROUP_SIZE;
    }

    /** The first {@link #WATCHES} users are watched. */
    static Tsi user(int index) {
        return NETWORK.tsi(FIRST_USER + index);
    }

    /** Returns users as a command names them. */
    static String range(int first, int count) {
        return user(first).ssi()
                + (count == 1 ? "" : ".." + user(first + count - 1).ssi());
    }

    static boolean isWatched(Tsi user) {
        return user.ssi() - FIRST_USER < WATCHES;
    }

    static Tsi group(int index) {
        return NETWORK.tsi(FIRST_GROUP + index);
    }

    static Tsi dynamicGroup(int index) {
        return NETWORK.tsi(FIRST_DYNAMIC_GROUP + index);
    }

    static Tsi monitor(int index) {
        return NETWORK.tsi(FIRST_MONITOR + index);
    }

    /** Has as many characters as a name can. */
    static String nameOf(int user) {
        return "Rescue " + (10_000_000 + user);
    }

    @Override
    public Mni network() {
        return NETWORK;
    }

    @Override
    public Kind kindOf(Tsi identity) {
        if (identity.ssi() < FIRST_GROUP) {
            return Kind.USER;
        }
        return identity.ssi() < FIRST_DYNAMIC_GROUP ? Kind.GROUP : Kind.UNKNOWN;
    }

    @Override
    public boolean isMember(Tsi user, Tsi group) {
        return Math.floorDiv(user.ssi() - FIRST_USER, GROUP_SIZE) == group.ssi() - FIRST_GROUP;
    }

    @Override
    public boolean subscribes(Tsi identity, SsType service, Traffic traffic) {
        return true;
    }

    @Override
    public List<Site> all() {
        return sites;
    }

    @Override
    public Optional<Site> siteOf(Tsi user) {
        return Optional.of(sites.get(Math.floorMod((user.ssi() - FIRST_USER) / GROUP_SIZE, SITES)));
    }
}
