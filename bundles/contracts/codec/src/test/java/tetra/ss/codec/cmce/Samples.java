package tetra.ss.codec.cmce;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.CallStatus;
import tetra.ss.codec.cmce.element.CallTimeOut;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.ElementId;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.Modify;
import tetra.ss.codec.cmce.element.Ownership;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.cmce.element.SetupTimeOut;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.cmce.element.UserData;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** Every CMCE PDU, bare and with its optional elements, beside bits worked out from TS 100 392-2, 14.7. */
final class Samples {
    private static final int CALL = 4660;
    private static final String CI = " 01001000110100 ";
    private static final Ssi USER = new Ssi(1001);
    private static final String SSI = " 000000000000001111101001 ";
    private static final Tsi VISITOR = new Mni(901, 2).tsi(1001);
    private static final String TSI = SSI + "1110000101 00000000000010 ";
    private static final BasicService GROUP = BasicService.speech(CommunicationType.GROUP);
    private static final String BS = " 00000100 ";
    private static final Notification NOTE = Notification.AL_CALL;
    private static final String NI = " 1 011001 ";
    private static final SsPdu REJECT = SsPdu.notSupported(SsType.AL);
    private static final DownlinkExtras DOWN = DownlinkExtras.of(List.of(REJECT));
    private static final String DOWN_FACILITY = " 1 0011 00000001100 010101 00000 0 ";
    private static final UplinkExtras UP = UplinkExtras.of(List.of(new UplinkFacility(Routeing.END_SWMI, REJECT)));
    private static final String UP_FACILITY = " 1 0011 00000001110 01 010101 00000 0 ";
    private static final ExternalNumber NUMBER = new ExternalNumber("112");
    private static final String EXTERNAL = " 1 0010 00000001100 0001 0001 0010 ";

    record Sample(CmcePdu pdu, Bits bits) {
        CmcePdu decode(Bits received) {
            return pdu instanceof UplinkPdu ? UplinkPdu.decode(received) : DownlinkPdu.decode(received);
        }
    }

    private Samples() {}

    static List<Sample> all() {
        return Stream.of(downlinkSetUp(), downlinkFloor(), downlinkOther(), uplinkCall(), uplinkOther())
                .flatMap(Function.identity())
                .toList();
    }

    private static Sample of(CmcePdu pdu, String digits) {
        return new Sample(pdu, Bits.parse(digits));
    }

    private static Stream<Sample> downlinkSetUp() {
        DAlert alert = DAlert.of(CALL, SetupTimeOut.SECONDS_30, Duplex.SIMPLEX, true);
        DCallProceeding proceeding = DCallProceeding.of(CALL, SetupTimeOut.SECONDS_1, Hook.HOOK, Duplex.SIMPLEX);
        DConnect connect = DConnect.of(
                CALL,
                CallTimeOut.MINUTES_8,
                Hook.DIRECT,
                Duplex.DUPLEX,
                TransmissionGrant.NOT_GRANTED,
                RequestPermission.ALLOWED,
                Ownership.OWNER);
        DConnectAcknowledge acknowledge = DConnectAcknowledge.of(
                CALL, CallTimeOut.SECONDS_45, TransmissionGrant.QUEUED, RequestPermission.NOT_ALLOWED);
        DSetup setup = DSetup.of(
                CALL,
                CallTimeOut.MINUTES_5,
                Hook.HOOK,
                Duplex.SIMPLEX,
                GROUP,
                TransmissionGrant.GRANTED_TO_ANOTHER,
                RequestPermission.ALLOWED,
                CallPriority.of(13));
        String setupBits = "00111" + CI + "0111 1 0" + BS + "11 0 1101 ";
        return Stream.of(
                of(alert, "00000" + CI + "110 1 0 1 0"),
                of(
                        alert.withBasicService(GROUP).withNotification(NOTE).withExtras(DOWN),
                        "00000" + CI + "110 1 0 1 1 1" + BS + NI + DOWN_FACILITY + "0"),
                of(proceeding, "00001" + CI + "001 1 0 0"),
                of(
                        proceeding
                                .withBasicService(GROUP)
                                .withStatus(CallStatus.PAGING)
                                .withNotification(NOTE),
                        "00001" + CI + "001 1 0 1 1" + BS + "1 010" + NI + "0"),
                of(connect, "00010" + CI + "1001 0 1 01 0 1 0"),
                of(connect.withExtras(DOWN), "00010" + CI + "1001 0 1 01 0 1 1 0 0 0 0" + DOWN_FACILITY + "0"),
                of(
                        connect.withPriority(CallPriority.EMERGENCY)
                                .withBasicService(GROUP)
                                .withTemporaryAddress(USER)
                                .withNotification(NOTE),
                        "00010" + CI + "1001 0 1 01 0 1 1 1 1111 1" + BS + "1" + SSI + NI + "0"),
                of(acknowledge, "00011" + CI + "0010 10 1 0"),
                of(
                        acknowledge.withNotification(NOTE).withExtras(DOWN),
                        "00011" + CI + "0010 10 1 1" + NI + DOWN_FACILITY + "0"),
                of(setup, setupBits + "0"),
                of(setup.withCallingParty(USER), setupBits + "1 0 0 1 01" + SSI + "0"),
                of(
                        setup.withNotification(NOTE)
                                .withTemporaryAddress(USER)
                                .withCallingParty(VISITOR)
                                .withExtras(DOWN.with(NUMBER)),
                        setupBits + "1" + NI + "1" + SSI + "1 10" + TSI + EXTERNAL + DOWN_FACILITY + "0"));
    }

    private static Stream<Sample> downlinkFloor() {
        DTxCeased ceased = DTxCeased.of(CALL, RequestPermission.NOT_ALLOWED);
        DTxContinue resume = DTxContinue.of(CALL, true, RequestPermission.ALLOWED);
        DTxGranted granted = DTxGranted.of(
                CALL, TransmissionGrant.GRANTED_TO_ANOTHER, RequestPermission.ALLOWED, Encryption.END_TO_END);
        DTxWait pause = DTxWait.of(CALL, RequestPermission.NOT_ALLOWED);
        DTxInterrupt interrupt =
                DTxInterrupt.of(CALL, TransmissionGrant.NOT_GRANTED, RequestPermission.NOT_ALLOWED, Encryption.CLEAR);
        return Stream.of(
                of(ceased, "01001" + CI + "1 0"),
                of(ceased.withNotification(NOTE), "01001" + CI + "1 1" + NI + "0"),
                of(resume, "01010" + CI + "1 0 0"),
                of(resume.withNotification(NOTE), "01010" + CI + "1 0 1" + NI + "0"),
                of(granted, "01011" + CI + "11 0 1 0 0"),
                of(
                        granted.withNotification(NOTE)
                                .withTransmittingParty(USER)
                                .withExtras(DOWN),
                        "01011" + CI + "11 0 1 0 1" + NI + "1 01" + SSI + DOWN_FACILITY + "0"),
                of(pause, "01100" + CI + "1 0"),
                of(pause.withNotification(NOTE), "01100" + CI + "1 1" + NI + "0"),
                of(interrupt, "01101" + CI + "01 1 0 0 0"),
                of(interrupt.withTransmittingParty(VISITOR), "01101" + CI + "01 1 0 0 1 0 1 10" + TSI + "0"));
    }

    private static Stream<Sample> downlinkOther() {
        DDisconnect disconnect = DDisconnect.of(CALL, DisconnectCause.SWMI_REQUEST);
        DRelease release = DRelease.of(CALL, DisconnectCause.SS_SPECIFIC);
        DCallRestore restore = DCallRestore.of(CALL, TransmissionGrant.QUEUED, RequestPermission.ALLOWED, true);
        Modify modify = new Modify(Duplex.DUPLEX, GROUP);
        DInfo info = new DInfo(
                CALL,
                false,
                true,
                Optional.of(3),
                Optional.of(CallTimeOut.SECONDS_30),
                Optional.of(SetupTimeOut.SECONDS_10),
                Optional.of(Ownership.NOT_OWNER),
                Optional.of(modify),
                Optional.of(CallStatus.CONTINUE),
                Optional.of(USER),
                Optional.of(NOTE),
                Optional.of(50),
                Optional.of(63),
                DOWN);
        return Stream.of(
                of(disconnect, "00100" + CI + "01110 0"),
                of(disconnect.withNotification(NOTE), "00100" + CI + "01110 1" + NI + "0"),
                of(DInfo.of(CALL, true, false), "00101" + CI + "1 0 0"),
                of(DInfo.of(CALL, true, false).withNotification(NOTE), "00101" + CI + "1 0 1 0000000" + NI + "0 0 0"),
                of(
                        info,
                        "00101" + CI + "0 1 1 1 00000000000011 1 0001 1 100 1 0 1 1" + BS + "1 011 1" + SSI + NI
                                + "1 110010 1 111111" + DOWN_FACILITY + "0"),
                of(release, "00110" + CI + "10001 0"),
                of(release.withExtras(DOWN), "00110" + CI + "10001 1 0" + DOWN_FACILITY + "0"),
                of(DStatus.of(USER, 32768), "01000 01" + SSI + "1000000000000000 0"),
                of(
                        DStatus.of(VISITOR, 1).withExtras(DownlinkExtras.NONE.with(NUMBER)),
                        "01000 10" + TSI + "0000000000000001 1" + EXTERNAL + "0"),
                of(restore, "01110" + CI + "10 0 1 0"),
                of(
                        restore.withNewCallId(3)
                                .withTimeOut(CallTimeOut.SECONDS_30)
                                .withStatus(CallStatus.QUEUED)
                                .withModify(modify)
                                .withNotification(NOTE),
                        "01110" + CI + "10 0 1 1 1 00000000000011 1 0001 1 001 1 1" + BS + NI + "0"),
                of(
                        DSdsData.of(USER, new UserData(0, Bits.parse("10".repeat(8)))),
                        "01111 01" + SSI + "00" + "10".repeat(8) + "0"),
                of(
                        DSdsData.of(USER, new UserData(2, Bits.parse("10".repeat(32)))),
                        "01111 01" + SSI + "10" + "10".repeat(32) + "0"),
                of(DFacility.of(List.of(REJECT)), "10000 0001 00000001100 010101 00000 0 0"),
                of(
                        DFacility.of(List.of(REJECT, SsPdu.actionNotSupported(SsType.TPI, 9))),
                        "10000 0010 00000001100 010101 00000 0 00000010001 000011 00001 01001 0 0"),
                of(
                        new DFacility(
                                List.of(),
                                DownlinkExtras.NONE.with(ElementId.PROPRIETARY.with(Bits.parse("00000001 1")))),
                        "10000 0000 1 1 1111 00000001001 00000001 1 0"),
                of(DFunctionNotSupported.of(UnsupportedFunction.ofType(16)), "11111 10000 0 00000000 0"));
    }

    private static Stream<Sample> uplinkCall() {
        UAlert alert = UAlert.of(CALL, Duplex.SIMPLEX);
        UConnect connect = UConnect.of(CALL, Hook.DIRECT, Duplex.DUPLEX);
        UInfo info = UInfo.of(CALL, true);
        USetup setup = USetup.of(
                9,
                Hook.HOOK,
                Duplex.SIMPLEX,
                GROUP,
                TransmitRequest.OTHER_PARTY_MAY,
                CallPriority.of(3),
                ClirControl.SHOW,
                USER);
        String setupBits = "00111 1001 1 0" + BS + "1 0011 10 01" + SSI;
        return Stream.of(
                of(alert, "00000" + CI + "1 0 0"),
                of(alert.withBasicService(GROUP).withExtras(UP), "00000" + CI + "1 0 1 1" + BS + UP_FACILITY + "0"),
                of(connect, "00010" + CI + "0 1 0"),
                of(connect.withBasicService(GROUP), "00010" + CI + "0 1 1 1" + BS + "0"),
                of(UDisconnect.of(CALL, DisconnectCause.USER_REQUEST), "00100" + CI + "00001 0"),
                of(info, "00101" + CI + "1 0"),
                of(info.withModify(new Modify(Duplex.SIMPLEX, GROUP)), "00101" + CI + "1 1 1 0" + BS + "0"),
                of(
                        URelease.of(CALL, DisconnectCause.CALLED_PARTY_BUSY).withExtras(UP),
                        "00110" + CI + "00010 1" + UP_FACILITY + "0"),
                of(setup, setupBits + "0"),
                of(setup.withExtras(UP.with(NUMBER)), setupBits + "1" + EXTERNAL + UP_FACILITY + "0"),
                of(UTxCeased.of(CALL), "01001" + CI + "0"),
                of(UTxDemand.of(CALL, DemandPriority.PRE_EMPTIVE, Encryption.END_TO_END), "01010" + CI + "10 1 0 0"),
                of(
                        UCallRestore.of(CALL, TransmitRequest.REQUESTED, VISITOR, GROUP),
                        "01110" + CI + "0 10" + TSI + "1 1" + BS + "0"));
    }

    private static Stream<Sample> uplinkOther() {
        String pdus = " 0001 00000001100 010101 00000 0 0";
        return Stream.of(
                of(UStatus.of(15, new ShortNumber(7), 2), "01000 1111 00 00000111 0000000000000010 0"),
                of(
                        USdsData.of(0, USER, new UserData(1, Bits.parse("10".repeat(16)))),
                        "01111 0000 01" + SSI + "01" + "10".repeat(16) + "0"),
                of(
                        USdsData.of(1, USER, new UserData(3, Bits.parse("101"))),
                        "01111 0001 01" + SSI + "11 00000000011 101 0"),
                of(UFacility.of(Routeing.SAME_SWMI, List.of(REJECT)), "10000 00" + pdus),
                of(UFacility.of(Routeing.SENDER_HOME, List.of(REJECT)), "10000 01" + pdus),
                of(
                        UFacility.of(Routeing.to(VISITOR.mni()), List.of(REJECT)),
                        "10000 11 1110000101 00000000000010" + pdus),
                of(
                        UFunctionNotSupported.of(new UnsupportedFunction(7, Optional.of(CALL), 2, Bits.parse("0110"))),
                        "11111 00111 1" + CI + "00000010 00000100 0110 0"));
    }
}
