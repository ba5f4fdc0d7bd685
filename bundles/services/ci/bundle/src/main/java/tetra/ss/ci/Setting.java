package tetra.ss.ci;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.ci.api.Definition;
import tetra.ss.ci.api.Restriction;
import tetra.ss.ci.api.Result.Profile;
import tetra.ss.codec.text.Printable;

/** A part of a profile, as its command and its CSV column spell it. */
enum Setting {
    CLIR("restrict", "hides them as a caller (CLIR)", "permanent|default|off"),
    COLR("colr", "hides them as the connected party", "permanent|default|off"),
    CLIP("clip", "tells them who calls", "on|off"),
    COLP("colp", "tells them who has answered", "on|off"),
    OVERRIDE("override", "lets them see through these restrictions", "clir|colr|both|off");

    final String command;
    final String help;
    final String choices;

    Setting(String command, String help, String choices) {
        this.command = command;
        this.help = help;
        this.choices = choices;
    }

    static String describe(Profile profile) {
        return Stream.of(values())
                .map(each -> each.column() + " " + each.wordIn(profile))
                .collect(Collectors.joining(", "));
    }

    String column() {
        return word(this);
    }

    String wordIn(Profile profile) {
        return switch (this) {
            case CLIR -> word(profile.clir());
            case COLR -> word(profile.colr());
            case CLIP -> profile.clip() ? "on" : "off";
            case COLP -> profile.colp() ? "on" : "off";
            case OVERRIDE -> {
                if (profile.overridesClir()) {
                    yield profile.overridesColr() ? "both" : "clir";
                }
                yield profile.overridesColr() ? "colr" : "off";
            }
        };
    }

    /** Returns a definition that also sets this part. */
    Definition set(Definition others, String word) {
        if (!List.of(choices.split("\\|")).contains(word)) {
            throw new IllegalArgumentException(column() + " must be " + choices + ", not " + Printable.excerpt(word));
        }
        return switch (this) {
            case CLIR -> others.withClir(Restriction.valueOf(word.toUpperCase(Locale.ROOT)));
            case COLR -> others.withColr(Restriction.valueOf(word.toUpperCase(Locale.ROOT)));
            case CLIP -> others.withClip(word.equals("on"));
            case COLP -> others.withColp(word.equals("on"));
            case OVERRIDE ->
                others.withOverridesClir(word.equals("clir") || word.equals("both"))
                        .withOverridesColr(word.equals("colr") || word.equals("both"));
        };
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
