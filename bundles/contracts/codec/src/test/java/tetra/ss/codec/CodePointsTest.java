package tetra.ss.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static tetra.ss.codec.Pinned.assertPinned;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.CallStatus;
import tetra.ss.codec.cmce.element.CallTimeOut;
import tetra.ss.codec.cmce.element.CircuitMode;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.ElementId;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.Ownership;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.SetupTimeOut;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.NumberingPlan;
import tetra.ss.codec.ss.Screening;
import tetra.ss.codec.ss.TypeOfNumber;

/** The code tables of EN 300 392-9 (3, 21, 23) and TS 100 392-2 (14.8), in code order; a dash is a reserved code. */
class CodePointsTest {
    static Stream<Arguments> tables() {
        return Stream.of(
                arguments(
                        FailureCause.TABLE,
                        "ANY_REASON NOT_AUTHORIZED UNKNOWN_IDENTITY RANGE_NOT_SUPPORTED INVALID_PDU NOT_SUBSCRIBED - -"),
                arguments(NumberingPlan.TABLE, "UNKNOWN E_164 - X_121 - - - - NATIONAL PRIVATE - - - - - -"),
                arguments(TypeOfNumber.TABLE, "UNKNOWN INTERNATIONAL NATIONAL NETWORK_SPECIFIC SUBSCRIBER - - -"),
                arguments(
                        Screening.TABLE,
                        "USER_NOT_SCREENED USER_VERIFIED_AND_PASSED USER_VERIFIED_AND_FAILED NETWORK_PROVIDED"),
                arguments(
                        CircuitMode.TABLE,
                        "SPEECH TCH_7_2 TCH_4_8_N1 TCH_4_8_N4 TCH_4_8_N8 TCH_2_4_N1 TCH_2_4_N4 TCH_2_4_N8"),
                arguments(CommunicationType.TABLE, "INDIVIDUAL GROUP ACKNOWLEDGED_GROUP BROADCAST"),
                arguments(Encryption.TABLE, "CLEAR END_TO_END"),
                arguments(DemandPriority.TABLE, "LOW HIGH PRE_EMPTIVE EMERGENCY"),
                arguments(TransmissionGrant.TABLE, "GRANTED NOT_GRANTED QUEUED GRANTED_TO_ANOTHER"),
                arguments(RequestPermission.TABLE, "ALLOWED NOT_ALLOWED"),
                arguments(TransmitRequest.TABLE, "REQUESTED OTHER_PARTY_MAY"),
                arguments(Hook.TABLE, "DIRECT HOOK"),
                arguments(Duplex.TABLE, "SIMPLEX DUPLEX"),
                arguments(ClirControl.TABLE, "DEFAULT - SHOW RESTRICT"),
                arguments(Ownership.TABLE, "NOT_OWNER OWNER"),
                arguments(CallStatus.TABLE, "PROCEEDING QUEUED PAGING CONTINUE HANG_TIME_EXPIRED - - -"),
                arguments(
                        CallTimeOut.TABLE,
                        "INFINITE SECONDS_30 SECONDS_45 SECONDS_60 MINUTES_2 MINUTES_3 MINUTES_4 MINUTES_5 MINUTES_6 MINUTES_8 MINUTES_10 MINUTES_12 MINUTES_15 MINUTES_20 MINUTES_30 -"),
                arguments(
                        SetupTimeOut.TABLE,
                        "PREDEFINED SECONDS_1 SECONDS_2 SECONDS_5 SECONDS_10 SECONDS_20 SECONDS_30 SECONDS_60"),
                arguments(
                        ElementId.TABLE,
                        "- DTMF EXTERNAL_NUMBER FACILITY POLL_RESPONSE_ADDRESSES TEMPORARY_ADDRESS DM_MS_ADDRESS - - - - - - - - PROPRIETARY"));
    }

    @ParameterizedTest
    @MethodSource("tables")
    void enumsFollowTheirTables(CodeTable<?> table, String names) {
        assertThat(IntStream.range(0, 1 << table.width())
                        .mapToObj(code -> table.find(code).map(Enum::name).orElse("-")))
                .containsExactly(names.split(" "));
    }

    @Test
    void notifications() {
        assertThat(List.of(
                        Notification.LE_BROADCAST,
                        Notification.AL_OPERATION,
                        Notification.IDENTITY_RESTRICTED,
                        Notification.CALL_REJECTED_BY_AS,
                        Notification.AS_NOT_INVOKED,
                        Notification.CFU_INVOKED,
                        Notification.AL_CALL,
                        Notification.LIMITED_GROUP_COVERAGE))
                .extracting(Notification::code)
                .containsExactly(0, 3, 8, 16, 17, 21, 25, 27);
        assertPinned("111111", new Notification(63), Notification::read, Notification::write);
        assertThat(Notification.of(28)).hasToString("reserved notification 28");
    }

    @Test
    void disconnectCauses() {
        assertThat(List.of(
                        DisconnectCause.USER_REQUEST,
                        DisconnectCause.CALLED_PARTY_BUSY,
                        DisconnectCause.SERVICE_UNAVAILABLE,
                        DisconnectCause.SWMI_REQUEST,
                        DisconnectCause.UNKNOWN_IDENTITY,
                        DisconnectCause.SS_SPECIFIC,
                        DisconnectCause.NON_OWNER_REQUEST))
                .extracting(DisconnectCause::code)
                .containsExactly(1, 2, 8, 14, 16, 17, 23);
        assertPinned("11111", new DisconnectCause(31), DisconnectCause::read, DisconnectCause::write);
    }

    @Test
    void basicService() {
        assertPinned(
                "000 0 01 00", BasicService.speech(CommunicationType.GROUP), BasicService::read, BasicService::write);
        assertPinned(
                "101 1 10 11",
                new BasicService(
                        CircuitMode.TCH_2_4_N1, Encryption.END_TO_END, CommunicationType.ACKNOWLEDGED_GROUP, 3),
                BasicService::read,
                BasicService::write);
        assertThat(BasicService.of(0b101_1_10_11))
                .hasToString("acknowledged group, TCH/2.4 N=1 on 4 slots, end-to-end encrypted");
        assertThat(BasicService.speech(CommunicationType.GROUP).isSpeech()).isTrue();
        assertThat(BasicService.data(CommunicationType.GROUP).isSpeech()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, false, false", "11, false, false", "12, true, false", "14, true, false", "15, true, true"})
    void callPriority(int code, boolean preEmptive, boolean emergency) {
        assertThat(CallPriority.of(code))
                .returns(preEmptive, CallPriority::isPreEmptive)
                .returns(emergency, CallPriority::isEmergency);
    }
}
