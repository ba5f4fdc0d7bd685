package tetra.ss.tck;

/** What a switch did against a rule. */
final class Breach extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Breach(String finding) {
        super(finding);
    }

    static void require(boolean kept, String otherwise) {
        if (!kept) {
            throw new Breach(otherwise);
        }
    }

    static <T> void expect(String what, T expected, T actual) {
        require(expected.equals(actual), what + " should be " + expected + ", not " + actual);
    }
}
