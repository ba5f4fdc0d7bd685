package tetra.ss.as.geo;

import java.util.List;

/** Places from south to north, so that a circle or an edge need look at one band only. Immutable. */
final class Northwards {
    private final List<Point> points;
    private final double[] latitudes;

    /** @param points by rising latitude */
    Northwards(List<Point> points) {
        this.points = points;
        latitudes = points.stream().mapToDouble(Point::latitude).toArray();
    }

    int size() {
        return latitudes.length;
    }

    Point get(int at) {
        return points.get(at);
    }

    double latitude(int at) {
        return latitudes[at];
    }

    /** Returns the first place that is not south of a latitude. */
    int firstFrom(double latitude) {
        int low = 0;
        for (int high = latitudes.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (latitudes[middle] < latitude) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    int firstNorthOf(double latitude) {
        return firstFrom(Math.nextUp(latitude));
    }
}
