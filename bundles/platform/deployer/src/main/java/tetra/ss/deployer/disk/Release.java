package tetra.ss.deployer.disk;

/** One build of a bundle. Two builds may bear one version, so the digest of its contents tells them apart. */
public record Release(String version, String digest) {
    /** Stands for the bundle not being installed. */
    public static final Release NONE = new Release("none", "");

    public boolean exists() {
        return !equals(NONE);
    }
}
