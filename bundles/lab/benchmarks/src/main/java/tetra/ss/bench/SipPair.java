package tetra.ss.bench;

/** Two instances of one SIP stack, with a dialog between them over TCP on loopback. */
interface SipPair extends AutoCloseable {
    /** Where a pair reports, from any thread. */
    interface Listener {
        /** The receiving side has been given the body of an INFO. */
        void received(byte[] body);

        /** The sending side has the outcome of an INFO. */
        void answered(boolean ok);
    }

    /** Sends an INFO in the dialog, without waiting for its response. */
    void send(byte[] body) throws Exception;

    @Override
    void close();
}
