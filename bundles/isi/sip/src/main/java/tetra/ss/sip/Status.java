package tetra.ss.sip;

/** The status lines that the link sends, after the version. */
final class Status {
    static final String OK = "200 OK";
    static final String FORBIDDEN = "403 Forbidden";
    static final String NOT_FOUND = "404 Not Found";
    static final String METHOD_NOT_ALLOWED = "405 Method Not Allowed";
    static final String UNSUPPORTED_MEDIA_TYPE = "415 Unsupported Media Type";
    static final String UNSUPPORTED_SCHEME = "416 Unsupported URI Scheme";
    static final String BAD_EXTENSION = "420 Bad Extension";
    static final String INTERVAL_TOO_SMALL = "422 Session Interval Too Small";
    static final String BAD_INFO_PACKAGE = "469 Bad Info Package";
    static final String NO_DIALOG = "481 Call/Transaction Does Not Exist";
    static final String MERGED = "482 Loop Detected";
    static final String BUSY = "486 Busy Here";
    static final String NOT_ACCEPTABLE = "488 Not Acceptable Here";
    static final String REQUEST_PENDING = "491 Request Pending";
    static final String OUT_OF_ORDER = "500 Request Out Of Order";
    static final String NOT_IMPLEMENTED = "501 Not Implemented";
    static final String UNAVAILABLE = "503 Service Unavailable";
    static final String BAD_VERSION = "505 Version Not Supported";
    static final String TOO_LARGE = "513 Message Too Large";

    private Status() {}

    /** @param reason our own words, never the peer's */
    static String badRequest(String reason) {
        return "400 " + reason;
    }
}
