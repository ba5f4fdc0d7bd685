package tetra.ss.api.call;

/** The places of EN 300 392-9 table 1, in the order of invocation. Several services may share one. */
public enum Place {
    OUTGOING_SNA(CallEvent.Kind.SET_UP),
    OUTGOING_PPC(CallEvent.Kind.SET_UP),
    OUTGOING_CAD(CallEvent.Kind.SET_UP),
    OUTGOING_BOC(CallEvent.Kind.SET_UP),
    OUTGOING_AS(CallEvent.Kind.SET_UP),
    OUTGOING_PC(CallEvent.Kind.SET_UP),
    INCOMING_PPC(CallEvent.Kind.OFFER),
    INCOMING_PC(CallEvent.Kind.OFFER),
    INCOMING_CAD(CallEvent.Kind.OFFER),
    INCOMING_BIC(CallEvent.Kind.OFFER),
    INCOMING_CFU(CallEvent.Kind.OFFER),
    INCOMING_CW(CallEvent.Kind.OFFER),
    INCOMING_CFB(CallEvent.Kind.OFFER),
    INCOMING_CFNRY(CallEvent.Kind.OFFER),
    INCOMING_CFNRC(CallEvent.Kind.OFFER);

    private final CallEvent.Kind event;

    Place(CallEvent.Kind event) {
        this.event = event;
    }

    /** Returns the event at which this place is visited. */
    public CallEvent.Kind event() {
        return event;
    }
}
