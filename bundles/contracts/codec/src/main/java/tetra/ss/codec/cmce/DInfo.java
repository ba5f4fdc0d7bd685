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
import tetra.ss.codec.cmce.element.Ownership;
import tetra.ss.codec.cmce.element.SetupTimeOut;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Notification;

/** D-INFO (TS 100 392-2, 14.7.1.8): news about a call. Immutable. */
public record DInfo(
        int callId,
        boolean resetsTimeOut,
        boolean pollRequest,
        Optional<Integer> newCallId,
        Optional<CallTimeOut> timeOut,
        Optional<SetupTimeOut> setupTimeOut,
        Optional<Ownership> ownership,
        Optional<Modify> modify,
        Optional<CallStatus> status,
        Optional<Ssi> temporaryAddress,
        Optional<Notification> notification,
        Optional<Integer> pollPercentage,
        Optional<Integer> pollNumber,
        DownlinkExtras extras)
        implements DownlinkPdu {
    private static final int POLL_WIDTH = 6;
    /** The percentage is sent in steps of 2. */
    private static final int ALL_RESPONDED = 50;

    public DInfo {
        Layouts.requireCallId(callId);
        newCallId.ifPresent(value -> Widths.require(value, Layouts.CALL_ID_WIDTH, "new call identifier"));
        requireNonNull(timeOut, "timeOut");
        requireNonNull(setupTimeOut, "setupTimeOut");
        requireNonNull(ownership, "ownership");
        requireNonNull(modify, "modify");
        requireNonNull(status, "status");
        requireNonNull(temporaryAddress, "temporaryAddress");
        requireNonNull(notification, "notification");
        pollPercentage.ifPresent(DInfo::requirePercentage);
        pollNumber.ifPresent(value -> Widths.require(value, POLL_WIDTH, "poll response number"));
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static DInfo of(int callId, boolean resetsTimeOut, boolean pollRequest) {
        return new DInfo(
                callId,
                resetsTimeOut,
                pollRequest,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                DownlinkExtras.NONE);
    }

    static DInfo read(PduReader in) {
        int callId = Layouts.readCallId(in);
        boolean resetsTimeOut = in.flag("reset_call_time_out_timer");
        boolean pollRequest = in.flag("poll_request");
        boolean oBit = in.optionals();
        Optional<Integer> newCallId = in.optional(
                oBit, "new_call_identifier", from -> from.uint("new_call_identifier", Layouts.CALL_ID_WIDTH));
        Optional<CallTimeOut> timeOut = in.optional(oBit, CallTimeOut.FIELD, CallTimeOut::read);
        Optional<SetupTimeOut> setupTimeOut = in.optional(oBit, SetupTimeOut.FIELD, SetupTimeOut::read);
        Optional<Ownership> ownership = in.optional(oBit, Ownership.FIELD, Ownership::read);
        Optional<Modify> modify = in.optional(oBit, Modify.FIELD, Modify::read);
        Optional<CallStatus> status = in.optional(oBit, CallStatus.FIELD, CallStatus::read);
        Optional<Ssi> temporaryAddress =
                in.optional(oBit, "temporary_address", from -> new Ssi(from.uint("temporary_address", Ssi.WIDTH)));
        Optional<Notification> notification = in.optional(oBit, Notification.FIELD, Notification::read);
        Optional<Integer> pollPercentage = in.optional(oBit, "poll_response_percentage", DInfo::readPercentage);
        Optional<Integer> pollNumber =
                in.optional(oBit, "poll_response_number", from -> from.uint("poll_response_number", POLL_WIDTH));
        return new DInfo(
                callId,
                resetsTimeOut,
                pollRequest,
                newCallId,
                timeOut,
                setupTimeOut,
                ownership,
                modify,
                status,
                temporaryAddress,
                notification,
                pollPercentage,
                pollNumber,
                DownlinkExtras.read(in, oBit));
    }

    public DInfo withTimeOut(CallTimeOut value) {
        return new DInfo(
                callId,
                resetsTimeOut,
                pollRequest,
                newCallId,
                Optional.of(value),
                setupTimeOut,
                ownership,
                modify,
                status,
                temporaryAddress,
                notification,
                pollPercentage,
                pollNumber,
                extras);
    }

    public DInfo withModify(Modify value) {
        return new DInfo(
                callId,
                resetsTimeOut,
                pollRequest,
                newCallId,
                timeOut,
                setupTimeOut,
                ownership,
                Optional.of(value),
                status,
                temporaryAddress,
                notification,
                pollPercentage,
                pollNumber,
                extras);
    }

    public DInfo withStatus(CallStatus value) {
        return new DInfo(
                callId,
                resetsTimeOut,
                pollRequest,
                newCallId,
                timeOut,
                setupTimeOut,
                ownership,
                modify,
                Optional.of(value),
                temporaryAddress,
                notification,
                pollPercentage,
                pollNumber,
                extras);
    }

    public DInfo withNotification(Notification value) {
        return new DInfo(
                callId,
                resetsTimeOut,
                pollRequest,
                newCallId,
                timeOut,
                setupTimeOut,
                ownership,
                modify,
                status,
                temporaryAddress,
                Optional.of(value),
                pollPercentage,
                pollNumber,
                extras);
    }

    public DInfo withExtras(DownlinkExtras value) {
        return new DInfo(
                callId,
                resetsTimeOut,
                pollRequest,
                newCallId,
                timeOut,
                setupTimeOut,
                ownership,
                modify,
                status,
                temporaryAddress,
                notification,
                pollPercentage,
                pollNumber,
                value);
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_INFO;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.flag(resetsTimeOut);
        out.flag(pollRequest);
        if (newCallId.isEmpty()
                && timeOut.isEmpty()
                && setupTimeOut.isEmpty()
                && ownership.isEmpty()
                && modify.isEmpty()
                && status.isEmpty()
                && temporaryAddress.isEmpty()
                && notification.isEmpty()
                && pollPercentage.isEmpty()
                && pollNumber.isEmpty()
                && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(newCallId, (to, value) -> to.uint(value, Layouts.CALL_ID_WIDTH))
                .optional(timeOut, (to, value) -> to.code(value, CallTimeOut.TABLE))
                .optional(setupTimeOut, (to, value) -> to.code(value, SetupTimeOut.TABLE))
                .optional(ownership, (to, value) -> to.code(value, Ownership.TABLE))
                .optional(modify, (to, value) -> value.write(to))
                .optional(status, (to, value) -> to.code(value, CallStatus.TABLE))
                .optional(temporaryAddress, (to, value) -> to.uint(value.value(), Ssi.WIDTH))
                .optional(notification, (to, value) -> value.write(to))
                .optional(pollPercentage, (to, value) -> to.uint(value, POLL_WIDTH))
                .optional(pollNumber, (to, value) -> to.uint(value, POLL_WIDTH))
                .endWith(extras.elements())
                .toBits();
    }

    private static int readPercentage(PduReader in) {
        int steps = in.uint("poll_response_percentage", POLL_WIDTH);
        if (steps > ALL_RESPONDED) {
            throw in.invalid("poll_response_percentage", "value " + steps + " is reserved");
        }
        in.meaning("in steps of 2 %");
        return steps;
    }

    private static void requirePercentage(int steps) {
        if (steps < 0 || steps > ALL_RESPONDED) {
            throw new IllegalArgumentException(
                    "poll response percentage must be 0 to " + ALL_RESPONDED + ", not " + steps);
        }
    }
}
