package tetra.ss.deployer.disk;

import org.osgi.framework.Version;

/** One build of a bundle. Two builds may bear one version, so the digest of its contents tells them apart. */
public record Release(String version, String digest) {
    /** Stands for the bundle not being installed. */
    public static final Release NONE = new Release("none", "");

    /** Throws an {@link IllegalArgumentException} if the version could not be compared. */
    static Release parse(String version, String digest) {
        Release release = new Release(version, digest);
        return release.exists() ? new Release(new Version(version).toString(), digest) : NONE;
    }

    public boolean exists() {
        return !equals(NONE);
    }

    /** Tells whether both exist, and this one has the lower version. */
    public boolean isOlderThan(Release other) {
        return exists() && other.exists() && new Version(version).compareTo(new Version(other.version)) < 0;
    }
}
