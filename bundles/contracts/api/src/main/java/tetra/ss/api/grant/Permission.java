package tetra.ss.api.grant;

import java.util.regex.Pattern;

/** Something that needs a grant, named by its service: {@code tpi.manage}, {@code dl.intrude}. Immutable. */
public record Permission(String name) {
    private static final Pattern FORM = Pattern.compile("[a-z][a-z0-9-]{0,31}\\.[a-z][a-z0-9-]{0,31}");

    public Permission {
        if (!FORM.matcher(name).matches()) {
            throw new IllegalArgumentException("a permission is written service.action, in lower case: " + name);
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
