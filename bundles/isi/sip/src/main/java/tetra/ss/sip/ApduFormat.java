package tetra.ss.sip;

import static tetra.ss.sip.Headers.CRLF;

import java.util.ArrayList;
import java.util.List;

/** The media type and info package (RFC 6086) with which APDUs are sent in one dialog. */
final class ApduFormat {
    static final String RECV_INFO = "Recv-Info: " + String.join(", ", Provisional.INFO_PACKAGES) + CRLF;
    static final String ACCEPT =
            "Accept: " + String.join(", ", Provisional.MEDIA_TYPES) + ", " + Body.SDP_TYPE + ", multipart/mixed" + CRLF;

    /** Those that the peer has not refused, best first. The last stays, since there is nothing else to send. */
    private final List<String> mediaTypes = new ArrayList<>(Provisional.MEDIA_TYPES);

    /** Empty for a peer that names none of ours. It gets INFO without a package, as before RFC 6086. */
    private String infoPackage = "";

    private String headers = write();

    static boolean hasKnownPackage(Headers info) {
        return info.first("Info-Package")
                .map(name -> Provisional.INFO_PACKAGES.stream().anyMatch(name.value()::equalsIgnoreCase))
                .orElse(true);
    }

    /** Returns the headers of an INFO. */
    String headers() {
        return headers;
    }

    /** Takes what the peer says, in Accept and Recv-Info, that it can receive. */
    void learn(Headers peers) {
        if (mediaTypes.stream().anyMatch(type -> peers.lists("Accept", type))) {
            mediaTypes.removeIf(type -> !peers.lists("Accept", type));
        }
        if (peers.has("Recv-Info")) {
            infoPackage = Provisional.INFO_PACKAGES.stream()
                    .filter(name -> peers.lists("Recv-Info", name))
                    .findFirst()
                    .orElse("");
        }
        headers = write();
    }

    /**
     * Takes a 415 or 469, and tells whether the APDU can now be sent in another way.
     *
     * @param sent the headers of the INFO that was refused
     */
    boolean adaptTo(SipMessage refusal, String sent) {
        if (sent.equals(headers)) {
            if (refusal.status() == 415 && mediaTypes.size() > 1) {
                mediaTypes.remove(0);
            }
            learn(refusal.headers());
        }
        return !sent.equals(headers);
    }

    private String write() {
        String type = "Content-Type: " + mediaTypes.get(0) + CRLF;
        return infoPackage.isEmpty()
                ? type
                : "Info-Package: " + infoPackage + CRLF + type + "Content-Disposition: Info-Package" + CRLF;
    }
}
