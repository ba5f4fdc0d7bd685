package tetra.ss.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.lab.radio.Heard;

/** What the radios heard as the result of one step. */
public record Hearing(List<Heard> all) {
    /** Returns the PDUs that a radio heard, in order. */
    public List<DownlinkPdu> by(int ssi) {
        return of(ssi).map(Heard::pdu).toList();
    }

    /** Returns whole PDUs as digits. */
    public List<String> bitsBy(int ssi) {
        return of(ssi).map(heard -> heard.bits().toString()).toList();
    }

    /** Returns the names of the PDUs. */
    public List<String> typesBy(int ssi) {
        return by(ssi).stream().map(pdu -> pdu.type().toString()).toList();
    }

    /** Returns the one PDU of a type that a radio heard. */
    public <T extends DownlinkPdu> T one(int ssi, Class<T> type) {
        List<T> found =
                by(ssi).stream().filter(type::isInstance).map(type::cast).toList();
        assertThat(found)
                .as("%s among %s heard by %d", type.getSimpleName(), typesBy(ssi), ssi)
                .hasSize(1);
        return found.get(0);
    }

    /** Returns every SS PDU that a radio heard, in any carrier, as digits. */
    public List<String> ssBy(int ssi) {
        return by(ssi).stream().flatMap(pdu -> ssIn(pdu).stream()).toList();
    }

    /** Returns the SS PDUs that a PDU carries, as digits. */
    public static List<String> ssIn(DownlinkPdu pdu) {
        return (pdu instanceof DFacility facility ? facility.pdus() : pdu.facilities())
                .stream().map(carried -> carried.bits().toString()).toList();
    }

    /** Returns the radios that heard anything. */
    public Set<Integer> radios() {
        return all.stream().map(heard -> heard.radio().ssi()).collect(Collectors.toSet());
    }

    /** Returns the radios that heard a PDU of a type. Unlike {@link #by}, it is quick for thousands. */
    public Set<Integer> radios(Class<? extends DownlinkPdu> type) {
        return all.stream()
                .filter(heard -> type.isInstance(heard.pdu()))
                .map(heard -> heard.radio().ssi())
                .collect(Collectors.toSet());
    }

    private Stream<Heard> of(int ssi) {
        return all.stream().filter(heard -> heard.radio().ssi() == ssi);
    }
}
