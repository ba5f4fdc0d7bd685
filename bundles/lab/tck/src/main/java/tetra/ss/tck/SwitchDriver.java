package tetra.ss.tck;

import java.time.Duration;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.isi.IsiHost;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;

/**
 * One running switch with its adapter, as the suite works it. The suite plays core and the radios, so neither may be
 * connected: no radio answers by itself.
 *
 * <p>The suite calls these methods on one thread. One that throws fails the rule that is being checked. A method with a
 * default is called only for the capability that it names.
 */
public interface SwitchDriver extends AutoCloseable {
    /** Returns what the adapter registers. */
    Directory directory();

    /** Returns what the adapter registers. */
    Downlink downlink();

    /** Binds core to the adapter, as the framework would. */
    void bind(SupplementaryServices core);

    /** Unbinds the core that was last bound. */
    void unbind(SupplementaryServices core);

    /** Hands the switch a CMCE PDU from a radio, from its PDU type on, and returns without waiting for the outcome. */
    void uplink(Tsi radio, Bits pdu);

    /**
     * Waits until the switch has done all that it was given, and the radios have heard the result. Decisions come by
     * themselves meanwhile. A switch that cannot tell may wait for a fixed time.
     */
    void settle();

    /** For {@link Capability#MOBILITY}: has a radio register, or deregister. */
    default void power(Tsi radio, boolean on) {
        throw lacking("power");
    }

    /** For {@link Capability#MOBILITY}: has a radio register at another site. */
    default void move(Tsi radio, Site site) {
        throw lacking("move");
    }

    /** For {@link Capability#SITES}: returns what the adapter registers. */
    default Sites sites() {
        throw lacking("sites");
    }

    /** For {@link Capability#SITES}: adds a site, as the switch's own management would. */
    default void addSite(Site site) {
        throw lacking("addSite");
    }

    /** For {@link Capability#CALL_CONTROL}: returns what the adapter registers. */
    default CallControl callControl() {
        throw lacking("callControl");
    }

    /** For {@link Capability#ISI}: returns what the adapter registers. */
    default IsiHost isiHost() {
        throw lacking("isiHost");
    }

    /** For {@link Capability#ISI}: has a radio register in {@link Fleet#NEIGHBOUR}. */
    default void migrate(Tsi radio) {
        throw lacking("migrate");
    }

    /** Returns what the adapter registers, if it has any of the optional abilities. */
    default HostAbilities abilities() {
        return HostAbilities.NONE;
    }

    /** For {@link Capability#ROUTING}: has the switch's own timers run as if this much time had passed. */
    default void advance(Duration by) {
        throw lacking("advance");
    }

    /** For {@link Capability#PREEMPTION}: leaves a site room for this many simplex calls. */
    default void limitChannels(Site site, int count) {
        throw lacking("limitChannels");
    }

    /**
     * For {@link Capability#SWITCH_OVER}: has the standby become the active switch, while no core is bound. The other
     * methods are about that switch from then on. A switch that has no standby does nothing.
     */
    default void switchOver() {}

    /** Stops the switch. Every decision has been given by then. */
    @Override
    void close();

    private static UnsupportedOperationException lacking(String method) {
        return new UnsupportedOperationException("a capability was declared that needs SwitchDriver." + method);
    }
}
