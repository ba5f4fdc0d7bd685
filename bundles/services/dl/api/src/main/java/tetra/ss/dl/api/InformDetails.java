package tetra.ss.dl.api;

/**
 * What an INFORM says of a call besides its parties, as of that moment. Immutable.
 *
 * @param callInProgress whether the call had connected before the monitor came to watch it
 * @param intrusionAllowed whether the monitor's grants, the licence and the call's priority allow an intrusion
 * @param forcedReleaseAllowed likewise for a forced release
 * @param multipleUsers whether the monitor watches more than one party of the call
 */
public record InformDetails(
        boolean callInProgress, boolean intrusionAllowed, boolean forcedReleaseAllowed, boolean multipleUsers) {}
