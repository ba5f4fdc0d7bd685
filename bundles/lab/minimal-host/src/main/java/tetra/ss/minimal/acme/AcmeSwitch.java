package tetra.ss.minimal.acme;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;

/** What the switch offered to plug-ins before anyone had heard of tetra-ss. Thread-safe, and nothing here waits. */
public interface AcmeSwitch {
    /** A registered radio. */
    record Radio(int ssi, boolean authenticated, boolean encrypted) {}

    /** What the switch is about to do. */
    enum Stage {
        REQUESTED,
        PAGING,
        ANSWERED,
        FLOOR_TAKEN,
        FLOOR_FREE,
        MEMBER_LEFT,
        INFORMATION,
        ENDED
    }

    /** Who has the floor, and the priority of their demand if they made one. */
    record Floor(int ssi, Optional<DemandPriority> demand) {}

    /** A call, as it began. */
    record Connection(long number, int airId, int caller, int called, USetup request) {
        public boolean hides(int ssi) {
            return ssi == caller && request.clir() == ClirControl.RESTRICT;
        }
    }

    /**
     * One step of a call.
     *
     * @param facilities what came with the PDU that caused it
     * @param room the bits left for Facility elements in each PDU
     */
    record Step(
            Stage stage,
            Connection call,
            Optional<Floor> floor,
            Optional<Radio> from,
            List<UplinkFacility> facilities,
            int room,
            DisconnectCause cause) {}

    /** What to put into the PDU for one address, and what to send after it. */
    record Insert(List<SsPdu> now, List<SsPdu> later, Optional<Notification> notification, boolean namesTalker) {
        /** Joins two. A PDU has room for one notification. */
        public Insert and(Insert more) {
            return new Insert(
                    Stream.concat(now.stream(), more.now.stream()).toList(),
                    Stream.concat(later.stream(), more.later.stream()).toList(),
                    notification.or(more::notification),
                    namesTalker || more.namesTalker);
        }
    }

    /** A plug-in's answer to a step. */
    record Verdict(Optional<DisconnectCause> refusal, IntFunction<Insert> insertFor) {
        public static final Verdict NONE =
                new Verdict(Optional.empty(), ssi -> new Insert(List.of(), List.of(), Optional.empty(), false));
    }

    /** Called on the switch's thread. The switch returns to that thread when a stage completes, and serves others meanwhile. */
    interface PlugIn {
        CompletionStage<?> facility(Radio from, Bits uFacility);

        CompletionStage<Verdict> before(Step step);
    }

    Mni network();

    boolean isUser(int ssi);

    boolean isGroup(int ssi);

    boolean isMember(int user, int group);

    boolean hasTpi(int ssi, boolean speech);

    /** Sends a PDU to a user or group, in the order given. */
    void transmit(int ssi, Bits pdu);

    /** Sets the plug-in, or with null removes it. */
    void plug(@Nullable PlugIn plugIn);
}
