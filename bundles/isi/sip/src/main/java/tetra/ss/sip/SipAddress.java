package tetra.ss.sip;

/**
 * A value of From, To, Contact or Record-Route (RFC 3261, 20.10).
 *
 * @param text all of it, as it came
 * @param tag empty if there is none
 */
record SipAddress(String text, SipUri uri, String tag) {
    /** @param header the one to blame */
    static SipAddress parse(String text, String header) throws MalformedException {
        HeaderValue value = HeaderValue.parse(text);
        String uri = value.value();
        int open = HeaderValue.indexOf(uri, '<', 0);
        if (open >= 0) {
            int close = uri.indexOf('>', open);
            if (close != uri.length() - 1 || HeaderValue.indexOf(text, '<', close + 1) >= 0) {
                throw MalformedException.bad(header);
            }
            uri = uri.substring(open + 1, close).strip();
        }
        return new SipAddress(
                text, SipUri.parse(uri, header), value.parameter("tag").orElse(""));
    }
}
