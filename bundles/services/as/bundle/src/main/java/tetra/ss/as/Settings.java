package tetra.ss.as;

import tetra.ss.as.pdu.Inhibition;

/** {@link AsConfig} as plain values, since its proxy is too slow for the call path. */
record Settings(boolean provisionalPdus, Inhibition supported, boolean restrictRestoration) {
    static Settings of(AsConfig config) {
        return new Settings(
                config.provisionalPdus(),
                new Inhibition(config.inhibitForCaller(), config.inhibitForImportantUsers()),
                config.restrictRestoration());
    }
}
