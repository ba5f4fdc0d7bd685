package tetra.ss.sip;

/** A message cannot be read. */
final class MalformedException extends Exception {
    private static final long serialVersionUID = 1L;

    /** @param status what a request is answered with */
    MalformedException(String status) {
        super(status, null, false, false);
    }

    static MalformedException bad(String header) {
        return new MalformedException(Status.badRequest("Bad " + header));
    }

    String status() {
        return String.valueOf(getMessage());
    }
}
