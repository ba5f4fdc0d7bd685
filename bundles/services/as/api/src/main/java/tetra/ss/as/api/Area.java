package tetra.ss.as.api;

import static java.util.Objects.requireNonNull;

import java.text.Normalizer;
import java.util.List;
import java.util.stream.IntStream;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.text.Printable;

/**
 * The forms of a selected area (EN 300 392-12-8, 5.2.2.13). A site is in an area if its mast is. Distances are
 * geodesic, on WGS 84. Constructors throw {@link IllegalArgumentException}, naming the cause. Immutable.
 */
@ProviderType
public sealed interface Area {
    /** Half way round the earth, so that one circle can cover it. */
    int MAX_METRES = 20_004_000;

    /**
     * The earlier name.
     *
     * @deprecated use {@link #MAX_METRES}
     */
    @Deprecated
    int MOST_METRES = MAX_METRES;

    /** Everything within a distance of a point. Immutable. */
    record Circle(Position centre, int metres) implements Area {
        public Circle {
            requireNonNull(centre, "centre");
            checkDistance(metres);
        }
    }

    /**
     * What lies between two parallels and two meridians. It runs east from the first corner, if need be over the date
     * line. Immutable.
     */
    record Rectangle(Position southWest, Position northEast) implements Area {
        public Rectangle {
            if (southWest.latitude() > northEast.latitude()) {
                throw new IllegalArgumentException("the south-west corner lies north of the north-east corner");
            }
        }
    }

    /** Everything within a distance of a route, such as a road, whose legs are geodesics. Immutable. */
    record Line(List<Position> points, int metres) implements Area {
        public static final int MAX_POINTS = 255;

        /**
         * The earlier name.
         *
         * @deprecated use {@link #MAX_POINTS}
         */
        @Deprecated
        public static final int MOST_POINTS = MAX_POINTS;

        public Line {
            if (points.size() < 2 || points.size() > MAX_POINTS) {
                throw new IllegalArgumentException("a line has 2 to " + MAX_POINTS + " points, not " + points.size());
            }
            points = List.copyOf(points);
            checkDistance(metres);
        }
    }

    /** Sites by number. One that does not exist yet counts from when it does. Immutable. */
    record SiteList(List<SiteId> sites) implements Area {
        public static final int MAX_SITES = 10_000;

        /**
         * The earlier name.
         *
         * @deprecated use {@link #MAX_SITES}
         */
        @Deprecated
        public static final int MOST_SITES = MAX_SITES;

        public SiteList {
            if (sites.isEmpty() || sites.size() > MAX_SITES) {
                throw new IllegalArgumentException("a list has 1 to " + MAX_SITES + " sites, not " + sites.size());
            }
            sites = List.copyOf(sites);
        }

        /** Returns a list of the defining network's own sites. */
        public static SiteList of(int... sites) {
            return new SiteList(IntStream.of(sites).mapToObj(SiteId::home).toList());
        }
    }

    /**
     * A polygon that was imported under this name. Names are compared in Unicode's composed form, and case counts.
     * Immutable.
     */
    record Named(String name) implements Area {
        public static final int LONGEST_NAME = 64;

        public Named {
            name = name.strip();
            // Composing takes time by the square of the length, and shortens no text that much.
            if (name.length() <= LONGEST_NAME * LONGEST_NAME) {
                name = Normalizer.normalize(name, Normalizer.Form.NFC);
            }
            if (name.isEmpty()
                    || name.length() > LONGEST_NAME
                    || name.codePoints().anyMatch(Named::isUnprintable)) {
                throw new IllegalArgumentException("an area's name is 1 to " + LONGEST_NAME
                        + " printable characters, not " + Printable.excerpt(name));
            }
        }

        private static boolean isUnprintable(int character) {
            return Character.isISOControl(character) || Character.getType(character) == Character.SURROGATE;
        }
    }

    /** The areas that need no parameters. */
    enum Implicit implements Area {
        /** Every site of this network, and no other network. */
        HOME_NETWORK,
        /** The site at which the caller is registered when the call starts. */
        REGISTERED_CELL,
        /** The location area in which the caller is registered when the call starts. */
        REGISTERED_LOCATION_AREA
    }

    private static void checkDistance(int metres) {
        if (metres < 1 || metres > MAX_METRES) {
            throw new IllegalArgumentException("a distance is 1 to " + MAX_METRES + " metres, not " + metres);
        }
    }
}
