package tetra.ss.tpi.api;

/** What listeners are told of a talker. */
public enum Delivery {
    /** Deactivated. */
    NOTHING,
    IDENTITY,
    IDENTITY_AND_NAME,
    IDENTITY_AND_PRIORITY,
    IDENTITY_NAME_AND_PRIORITY;

    /** Returns the activated state with these options. */
    public static Delivery activated(boolean name, boolean priority) {
        if (name) {
            return priority ? IDENTITY_NAME_AND_PRIORITY : IDENTITY_AND_NAME;
        }
        return priority ? IDENTITY_AND_PRIORITY : IDENTITY;
    }

    public boolean isActivated() {
        return this != NOTHING;
    }

    public boolean sendsName() {
        return this == IDENTITY_AND_NAME || this == IDENTITY_NAME_AND_PRIORITY;
    }

    public boolean sendsPriority() {
        return this == IDENTITY_AND_PRIORITY || this == IDENTITY_NAME_AND_PRIORITY;
    }
}
