package tetra.ss.api.call;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** The sites that a call may use, and the users who may take part from anywhere. Immutable. */
public final class Coverage {
    /** No limit. */
    public static final Coverage EVERYWHERE = new Coverage(null, Set.of(), Set.of());

    private final int @Nullable [] sortedSites;
    private final Set<Tsi> exempt;
    private final Set<Mni> otherNetworks;

    private Coverage(int @Nullable [] sortedSites, Set<Tsi> exempt, Set<Mni> otherNetworks) {
        this.otherNetworks = otherNetworks;
        this.sortedSites = sortedSites;
        this.exempt = exempt;
    }

    /** Returns coverage of these sites of this network alone. Build it ahead of the call: it sorts them. */
    public static Coverage ofSites(IntStream sites) {
        // Not the stream's distinct(), which boxes every site into a hash set.
        int[] sorted = sites.toArray();
        Arrays.sort(sorted);
        int distinct = 0;
        for (int site : sorted) {
            if (distinct == 0 || sorted[distinct - 1] != site) {
                sorted[distinct++] = site;
            }
        }
        return new Coverage(Arrays.copyOf(sorted, distinct), Set.of(), Set.of());
    }

    /** Returns the same sites, with these users let in wherever they are. */
    public Coverage exempting(Set<Tsi> users) {
        return users.isEmpty() && exempt.isEmpty() ? this : new Coverage(sortedSites, Set.copyOf(users), otherNetworks);
    }

    /** Returns the same sites and users, for an area that goes on in other networks. */
    public Coverage extendingTo(Set<Mni> networks) {
        return new Coverage(sortedSites, exempt, Set.copyOf(networks));
    }

    /**
     * Returns the networks that apply the area to sites of their own. Offer the call there too; each then gets its own
     * coverage from its own core, at the offer. Users in any further network are outside, unless they are exempt.
     */
    public Set<Mni> otherNetworks() {
        return otherNetworks;
    }

    /** Tells whether there is a limit at all. */
    public boolean isLimited() {
        return sortedSites != null;
    }

    /** Returns the sites in rising order; none where there is no limit. */
    public IntStream sites() {
        return sortedSites == null ? IntStream.empty() : Arrays.stream(sortedSites);
    }

    /** Tells whether another coverage has the same sites. That is quick where one was made from the other. */
    public boolean hasSitesOf(Coverage other) {
        return Arrays.equals(sortedSites, other.sortedSites);
    }

    /** Returns the users who may take part from outside. */
    public Set<Tsi> exempt() {
        return exempt;
    }

    /** Tells whether the call may use a site. */
    public boolean includes(int site) {
        return sortedSites == null || Arrays.binarySearch(sortedSites, site) >= 0;
    }

    /** Tells whether a user at a site may take part. */
    public boolean admits(Tsi user, int site) {
        return includes(site) || exempt.contains(user);
    }
}
