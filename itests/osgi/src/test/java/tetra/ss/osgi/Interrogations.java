package tetra.ss.osgi;

import java.util.List;
import java.util.Locale;

/** An INTERROGATE of one SSI for each service, as a U-FACILITY. Any SSI gets an answer that repeats it. */
final class Interrogations {
    static final List<String> SERVICES = List.of("tpi", "as", "al", "dl");

    private Interrogations() {}

    static String of(String service, int ssi) {
        String party = "0001" + "01" + binary(ssi, 24);
        String pdu = switch (service) {
                    case "tpi" -> binary(3, 6) + binary(9, 5) + party;
                    case "as" -> binary(8, 6) + binary(9, 5) + "01" + binary(ssi, 24) + "0000";
                    case "al" -> binary(21, 6) + binary(5, 5) + party;
                    case "dl" -> binary(20, 6) + binary(9, 5) + party;
                    default -> throw new IllegalArgumentException(service);
                }
                + "0";
        return "10000" + "00" + "0001" + binary(pdu.length(), 11) + pdu + "0";
    }

    static String answer(String service) {
        return service.toUpperCase(Locale.ROOT) + " INTERROGATE ACK";
    }

    private static String binary(int value, int width) {
        return Integer.toBinaryString(1 << width | value).substring(1);
    }
}
