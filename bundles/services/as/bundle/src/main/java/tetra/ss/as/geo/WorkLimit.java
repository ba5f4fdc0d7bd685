package tetra.ss.as.geo;

/** Counts the steps of some geometry, and ends it at a limit. A step is about one comparison of a site with an edge. */
public final class WorkLimit {
    /** What solving one geodesic costs. */
    static final int GEODESIC = 500;

    private final long maxSteps;
    private long steps;

    /** Ends the work. */
    public static final class Exceeded extends RuntimeException {
        private static final long serialVersionUID = 1;

        Exceeded() {
            super("too much geometry", null, false, false);
        }
    }

    public WorkLimit(long maxSteps) {
        this.maxSteps = maxSteps;
    }

    public static WorkLimit none() {
        return new WorkLimit(Long.MAX_VALUE);
    }

    public void spend(long more) {
        steps += more;
        if (steps > maxSteps) {
            throw new Exceeded();
        }
    }

    public long steps() {
        return steps;
    }
}
