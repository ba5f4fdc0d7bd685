package tetra.ss.as;

/** The keys of AS's timers. Each negative one is the complement of a caller whose invocation waits for a call. */
final class TimerKeys {
    static final long SURVEY_RETRY = 0;
    static final long GROUP_REPEATS = 1;

    /** This plus an address ends the wait for its ASSIGN ACKs. */
    static final long FIRST_ADDRESS = 2;

    private TimerKeys() {}
}
