package tetra.ss.tck;

import java.util.List;
import java.util.Locale;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/** What the radios heard as the result of some steps. */
record Hearing(List<Hearing.Heard> all) {
    /** A PDU as one radio got it. */
    record Heard(Tsi radio, Bits bits) {}

    List<DownlinkPdu> by(Tsi radio) {
        return all.stream()
                .filter(heard -> heard.radio().equals(radio))
                .map(heard -> DownlinkPdu.decode(heard.bits()))
                .toList();
    }

    <T extends DownlinkPdu> List<T> by(Tsi radio, Class<T> type) {
        return by(radio).stream().filter(type::isInstance).map(type::cast).toList();
    }

    boolean has(Tsi radio, Class<? extends DownlinkPdu> type) {
        return !by(radio, type).isEmpty();
    }

    /** Returns the first PDU of a type that a radio heard, and requires one. */
    <T extends DownlinkPdu> T first(Tsi radio, Class<T> type) {
        Breach.require(has(radio, type), radio.ssi() + " heard no " + nameOf(type));
        return by(radio, type).get(0);
    }

    void requireNo(Tsi radio, Class<? extends DownlinkPdu> type) {
        Breach.require(!has(radio, type), radio.ssi() + " should have heard no " + nameOf(type));
    }

    void requireSilence(Tsi... radios) {
        for (Tsi radio : radios) {
            Breach.require(by(radio).isEmpty(), radio.ssi() + " should have heard nothing");
        }
    }

    /** Requires that a radio's first PDU of a type has exactly these Facility elements. */
    void requireCarried(Tsi radio, Class<? extends DownlinkPdu> type, List<SsPdu> facilities) {
        Breach.expect(
                "The Facility elements of " + radio.ssi() + "'s " + nameOf(type),
                facilities,
                first(radio, type).facilities());
    }

    /** Returns the SS PDUs that a radio heard, in any carrier. */
    List<SsPdu> ssBy(Tsi radio) {
        return by(radio).stream().flatMap(pdu -> ssIn(pdu).stream()).toList();
    }

    static List<SsPdu> ssIn(DownlinkPdu pdu) {
        return pdu instanceof DFacility facility ? facility.pdus() : pdu.facilities();
    }

    /** Turns DTxGranted into D-TX GRANTED. */
    static String nameOf(Class<? extends DownlinkPdu> type) {
        return "D-"
                + type.getSimpleName()
                        .substring(1)
                        .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
                        .toUpperCase(Locale.ROOT);
    }
}
