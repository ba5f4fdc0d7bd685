package tetra.ss.lab.al;

import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.AlMessage;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Repeated;

/** What a radio's AL entities tell its application over the TNSS-SAP (5.2.1). */
public sealed interface Primitive {
    /** From FE1. */
    record InterrogateConfirm(Repeated<AlMessage.Finding> findings) implements Primitive {}

    /** From FE1, for a call or for a second listener. */
    record InvokeConfirm(Address party, InvocationResult result) implements Primitive {}

    /**
     * From FE3. The application's answer is the INVOKE response.
     *
     * @param shown whether the network wants the user told
     */
    record InvokeIndication(boolean shown) implements Primitive {}

    /** From FE5. */
    record InformationIndication(Address affected) implements Primitive {}

    /** TNSS-ERROR: a request could not be sent, the network rejected it, or its answer could not be read (5.2.3). */
    record ErrorIndication(String problem) implements Primitive {}
}
