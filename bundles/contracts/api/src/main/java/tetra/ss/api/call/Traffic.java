package tetra.ss.api.call;

import tetra.ss.codec.cmce.element.BasicService;

/** What a call carries. Subscriptions and activations are kept for each kind apart. */
public enum Traffic {
    SPEECH,
    DATA;

    /** Returns what a basic service carries. */
    public static Traffic of(BasicService service) {
        return service.isSpeech() ? SPEECH : DATA;
    }
}
