package tetra.ss.sip;

import org.jspecify.annotations.Nullable;

/** A request that has come, and our response to it. */
final class ServerTransaction {
    private final SipMessage request;
    private final Connection connection;
    private @Nullable String response;
    private @Nullable String toTag;

    ServerTransaction(SipMessage request, Connection connection) {
        this.request = request;
        this.connection = connection;
    }

    SipMessage request() {
        return request;
    }

    Connection connection() {
        return connection;
    }

    /** Makes the response name the dialog that this request opens. */
    void useTag(String localTag) {
        toTag = localTag;
    }

    void respond(String status) {
        respond(status, "", "");
    }

    void respond(String status, String headers) {
        respond(status, headers, "");
    }

    void respond(String status, String headers, String body) {
        String tag = !request.to().tag().isEmpty() ? "" : toTag == null ? DialogState.newToken() : toTag;
        response = request.head().response(status, connection.remote(), tag, headers, body);
        connection.write(response);
    }

    boolean isAnswered() {
        return response != null;
    }

    /** Tells whether another request has the same Call-ID, From tag and CSeq number, by whatever path it came. */
    boolean hasIdentityOf(SipMessage other) {
        return other.sequence() == request.sequence()
                && other.callId().equals(request.callId())
                && other.from().tag().equals(request.from().tag());
    }

    /** A hop on UDP, beyond a proxy, repeats requests (RFC 3261, 17.2.3). */
    boolean isRepeatedBy(SipMessage other) {
        return hasIdentityOf(other)
                && other.method().equals(request.method())
                && other.branch().equals(request.branch());
    }

    /** Sends the response again, if there is one yet. */
    void repeatOn(Connection other) {
        if (response != null) {
            other.write(response);
        }
    }
}
