package tetra.ss.as;

/** {@link AsConfig} as plain values, since its proxy is too slow for the call path. */
record Settings(
        boolean provisionalPdus,
        boolean inhibitForCaller,
        boolean inhibitForImportantUsers,
        boolean restrictRestoration,
        int lineMetres) {
    static Settings of(AsConfig config) {
        return new Settings(
                config.provisionalPdus(),
                config.inhibitForCaller(),
                config.inhibitForImportantUsers(),
                config.restrictRestoration(),
                config.lineMetres());
    }
}
