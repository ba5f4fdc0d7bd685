package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;
import tetra.ss.codec.cmce.element.CallStatus;
import tetra.ss.codec.cmce.element.CallTimeOut;
import tetra.ss.codec.cmce.element.Modify;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.ss.Notification;

/** D-CALL RESTORE (TS 100 392-2, 14.7.1.3): the call is restored after a change of cell. Immutable. */
public record DCallRestore(
        int callId,
        TransmissionGrant grant,
        RequestPermission permission,
        boolean resetsTimeOut,
        Optional<Integer> newCallId,
        Optional<CallTimeOut> timeOut,
        Optional<CallStatus> status,
        Optional<Modify> modify,
        Optional<Notification> notification,
        DownlinkExtras extras)
        implements DownlinkPdu {
    public DCallRestore {
        Layouts.requireCallId(callId);
        requireNonNull(grant, "grant");
        requireNonNull(permission, "permission");
        newCallId.ifPresent(value -> Widths.require(value, Layouts.CALL_ID_WIDTH, "new call identifier"));
        requireNonNull(timeOut, "timeOut");
        requireNonNull(status, "status");
        requireNonNull(modify, "modify");
        requireNonNull(notification, "notification");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DCallRestore of(
            int callId, TransmissionGrant grant, RequestPermission permission, boolean resetsTimeOut) {
        return new DCallRestore(
                callId,
                grant,
                permission,
                resetsTimeOut,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                DownlinkExtras.NONE);
    }

    static DCallRestore read(PduReader in) {
        int callId = Layouts.readCallId(in);
        TransmissionGrant grant = TransmissionGrant.read(in);
        RequestPermission permission = RequestPermission.read(in);
        boolean resetsTimeOut = in.flag("reset_call_time_out_timer");
        boolean oBit = in.optionals();
        Optional<Integer> newCallId = in.optional(
                oBit, "new_call_identifier", from -> from.uint("new_call_identifier", Layouts.CALL_ID_WIDTH));
        Optional<CallTimeOut> timeOut = in.optional(oBit, CallTimeOut.FIELD, CallTimeOut::read);
        Optional<CallStatus> status = in.optional(oBit, CallStatus.FIELD, CallStatus::read);
        Optional<Modify> modify = in.optional(oBit, Modify.FIELD, Modify::read);
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        return new DCallRestore(
                callId,
                grant,
                permission,
                resetsTimeOut,
                newCallId,
                timeOut,
                status,
                modify,
                notification,
                DownlinkExtras.read(in, oBit));
    }

    public DCallRestore withNewCallId(int value) {
        return new DCallRestore(
                callId,
                grant,
                permission,
                resetsTimeOut,
                Optional.of(value),
                timeOut,
                status,
                modify,
                notification,
                extras);
    }

    public DCallRestore withTimeOut(CallTimeOut value) {
        return new DCallRestore(
                callId,
                grant,
                permission,
                resetsTimeOut,
                newCallId,
                Optional.of(value),
                status,
                modify,
                notification,
                extras);
    }

    public DCallRestore withStatus(CallStatus value) {
        return new DCallRestore(
                callId,
                grant,
                permission,
                resetsTimeOut,
                newCallId,
                timeOut,
                Optional.of(value),
                modify,
                notification,
                extras);
    }

    public DCallRestore withModify(Modify value) {
        return new DCallRestore(
                callId,
                grant,
                permission,
                resetsTimeOut,
                newCallId,
                timeOut,
                status,
                Optional.of(value),
                notification,
                extras);
    }

    public DCallRestore withNotification(Notification value) {
        return new DCallRestore(
                callId,
                grant,
                permission,
                resetsTimeOut,
                newCallId,
                timeOut,
                status,
                modify,
                Optional.of(value),
                extras);
    }

    public DCallRestore withExtras(DownlinkExtras value) {
        return new DCallRestore(
                callId, grant, permission, resetsTimeOut, newCallId, timeOut, status, modify, notification, value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_CALL_RESTORE;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.code(grant, TransmissionGrant.TABLE);
        out.code(permission, RequestPermission.TABLE);
        out.flag(resetsTimeOut);
        if (newCallId.isEmpty()
                && timeOut.isEmpty()
                && status.isEmpty()
                && modify.isEmpty()
                && notification.isEmpty()
                && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(newCallId, (to, value) -> to.uint(value, Layouts.CALL_ID_WIDTH))
                .optional(timeOut, (to, value) -> to.code(value, CallTimeOut.TABLE))
                .optional(status, (to, value) -> to.code(value, CallStatus.TABLE))
                .optional(modify, (to, value) -> value.write(to))
                .optional(notification, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
