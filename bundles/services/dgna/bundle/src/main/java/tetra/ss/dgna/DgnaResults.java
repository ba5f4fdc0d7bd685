package tetra.ss.dgna;

import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.codec.text.Printable;
import tetra.ss.dgna.api.Attachment;
import tetra.ss.dgna.api.Membership;
import tetra.ss.dgna.api.Result;
import tetra.ss.kit.Results;

/** Results and their parts, in an operator's words. */
enum DgnaResults implements Results<Result> {
    INSTANCE;

    @Override
    public Result failure(FailureCause cause) {
        return switch (cause) {
            case NOT_AUTHORIZED -> Result.Failure.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Result.Failure.UNKNOWN_IDENTITY;
            default -> Result.Failure.ANY_REASON;
        };
    }

    @Override
    public boolean isFailure(Result result) {
        return result instanceof Result.Failure;
    }

    @Override
    public String describe(Shell shell, Result result) {
        if (result instanceof Result.Group group) {
            int total =
                    group.radios().values().stream().mapToInt(count -> count).sum();
            return describe(group.name(), group.attachment()) + "; radios: " + total
                    + new TreeMap<>(group.radios())
                            .entrySet().stream()
                                    .map(each -> ", " + each.getValue() + " " + word(each.getKey()))
                                    .collect(Collectors.joining());
        }
        if (result instanceof Result.Radio radio) {
            return radio.groups().isEmpty()
                    ? "no dynamic groups"
                    : radio.groups().stream()
                            .map(each -> shell.show(each.group()) + " " + describe(each))
                            .collect(Collectors.joining("; "));
        }
        return result instanceof Result.Failure failure ? explain(failure) : "done";
    }

    static String explain(Result.Failure failure) {
        return word(failure).replace('-', ' ')
                + switch (failure) {
                    case NOT_AUTHORIZED ->
                        ": that needs dgna.manage over the group and its radio, and a group that holds no grant to listen";
                    case UNKNOWN_GROUP -> ": no such dynamic group is defined";
                    case IDENTITY_IN_USE -> " by a user, or by one of the switch's own groups";
                    case TOO_MANY_GROUPS -> ": a radio has at most " + Tables.MAX_GROUPS_OF_A_RADIO;
                    default -> "";
                };
    }

    static String describe(Membership membership) {
        return word(membership.progress()) + " (" + describe(MnemonicName.NONE, membership.attachment()) + ")";
    }

    static String describe(MnemonicName name, Attachment attachment) {
        return (name.isEmpty() ? "" : name + ", ") + word(attachment.mode()) + ", class " + attachment.classOfUsage();
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static <E extends Enum<E>> E parse(String word, E[] constants) {
        return Stream.of(constants)
                .filter(each -> word(each).equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(Printable.excerpt(word) + " is not one of "
                        + Stream.of(constants).map(DgnaResults::word).collect(Collectors.joining(", "))));
    }
}
