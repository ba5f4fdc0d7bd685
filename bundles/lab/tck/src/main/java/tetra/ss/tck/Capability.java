package tetra.ss.tck;

import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.Sites;
import tetra.ss.api.isi.IsiHost;

/** A part of the host interfaces that a switch may offer or lack. Every switch must pass the rules of its directory. */
public enum Capability {
    /** U-FACILITY reaches core, and {@link Downlink} reaches radios. Every service needs it. */
    FACILITY,
    /** Individual and group calls are reported, and decisions add to them or reject them. Every service needs it. */
    CALLS,
    /** A decision can change or divert a call, as services in table 1 do. */
    CALL_CHANGES,
    /** Radios dial short numbers. */
    SHORT_NUMBERS,
    /** Registration, moves, late entry and restoration are reported. */
    MOBILITY,
    /** {@link Sites}, and calls that keep to their coverage: for Area Selection. */
    SITES,
    /** {@link CallControl}: for Ambience Listening and Discreet Listening. */
    CALL_CONTROL,
    /** {@link IsiHost}, and users who migrate. */
    ISI,
    /** Short data and status messages that name an area keep to the coverage that core gives them. */
    SHORT_DATA,
    /** Individual calls may be duplex. */
    DUPLEX,
    /** A radio can change the basic service of its call. */
    MODIFICATION,
    /** {@link HostAbilities#routing}: for forwarding on no reply, and a dispatcher's authorization. */
    ROUTING,
    /** {@link HostAbilities#holding}: for Call Waiting and Call Hold. */
    HOLDING,
    /** {@link HostAbilities#preemption}: for priority calls and pre-emption. */
    PREEMPTION,
    /** {@link HostAbilities#joining}. */
    JOINING,
    /** {@link HostAbilities#groups}: for Dynamic Group Number Assignment. */
    GROUPS,
    /** {@link HostAbilities#delivery}. */
    DELIVERY,
    /** {@link HostAbilities#routesShortMessages}. */
    SHORT_MESSAGES,
    /** {@link HostAbilities#reportsFreeUsers}. */
    FREE_USERS,
    /** {@link HostAbilities#presentsPerRecipient}: for Call Identification. */
    PRESENTATION,
    /** {@link tetra.ss.api.host.SupplementaryServices#takeOver}: for a standby that keeps the calls, and for upgrades of the contracts. */
    SWITCH_OVER
}
