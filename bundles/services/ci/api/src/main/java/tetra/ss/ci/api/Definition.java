package tetra.ss.ci.api;

import static java.util.Objects.requireNonNull;

import java.util.Optional;

/** A change to a {@link Result.Profile}. What is empty stays as it is. Immutable. */
public record Definition(
        Optional<Restriction> clir,
        Optional<Restriction> colr,
        Optional<Boolean> clip,
        Optional<Boolean> colp,
        Optional<Boolean> overridesClir,
        Optional<Boolean> overridesColr) {
    /** Changes nothing. */
    public static final Definition NONE = new Definition(
            Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

    public Definition {
        requireNonNull(clir, "clir");
        requireNonNull(colr, "colr");
        requireNonNull(clip, "clip");
        requireNonNull(colp, "colp");
        requireNonNull(overridesClir, "overridesClir");
        requireNonNull(overridesColr, "overridesColr");
    }

    /** Returns the change that sets everything. */
    public static Definition of(Result.Profile profile) {
        return new Definition(
                Optional.of(profile.clir()),
                Optional.of(profile.colr()),
                Optional.of(profile.clip()),
                Optional.of(profile.colp()),
                Optional.of(profile.overridesClir()),
                Optional.of(profile.overridesColr()));
    }

    public Definition withClir(Restriction value) {
        return new Definition(Optional.of(value), colr, clip, colp, overridesClir, overridesColr);
    }

    public Definition withColr(Restriction value) {
        return new Definition(clir, Optional.of(value), clip, colp, overridesClir, overridesColr);
    }

    public Definition withClip(boolean value) {
        return new Definition(clir, colr, Optional.of(value), colp, overridesClir, overridesColr);
    }

    public Definition withColp(boolean value) {
        return new Definition(clir, colr, clip, Optional.of(value), overridesClir, overridesColr);
    }

    public Definition withOverridesClir(boolean value) {
        return new Definition(clir, colr, clip, colp, Optional.of(value), overridesColr);
    }

    public Definition withOverridesColr(boolean value) {
        return new Definition(clir, colr, clip, colp, overridesClir, Optional.of(value));
    }

    /** Returns a profile with this change made. */
    public Result.Profile applyTo(Result.Profile before) {
        return new Result.Profile(
                clir.orElse(before.clir()),
                colr.orElse(before.colr()),
                clip.orElse(before.clip()),
                colp.orElse(before.colp()),
                overridesClir.orElse(before.overridesClir()),
                overridesColr.orElse(before.overridesColr()));
    }
}
