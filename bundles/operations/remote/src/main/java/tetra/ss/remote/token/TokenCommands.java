package tetra.ss.remote.token;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.operations.Command;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Times;
import tetra.ss.codec.text.Printable;

/** The commands that issue, list and revoke tokens. No route does that, so a stolen token cannot make another. */
public final class TokenCommands implements CommandSource {
    private static final String ISSUE = "ss:issue-token \"NAME\" ID [LENGTH]";
    private static final String REVOKE = "ss:revoke-token \"NAME\"";
    private static final String LIST = "ss:tokens";

    private final Tokens tokens;
    private final Runnable revoked;

    /** @param revoked is told after each revocation */
    public TokenCommands(Tokens tokens, Runnable revoked) {
        this.tokens = tokens;
        this.revoked = revoked;
    }

    @Override
    public List<Command> commands() {
        return List.of(
                new Command(
                        ISSUE,
                        "prints a token of the remote API that acts as ID, for a LENGTH such as 90d. For another user, that needs "
                                + Tokens.ISSUE,
                        this::issue),
                Command.counting(REVOKE, "also ends its event streams", this::revoke),
                Command.counting(LIST, "lists the remote API's tokens", this::list));
    }

    private String issue(Shell shell, List<String> words) {
        if (words.size() < 2 || words.size() > 3) {
            throw Command.wrongUsage(ISSUE);
        }
        Optional<Duration> life = words.stream().skip(2).findFirst().map(TokenCommands::length);
        return tokens.issue(shell.user(), words.get(0), shell.identity(words.get(1)), life);
    }

    private String revoke(Shell shell, List<String> words) {
        Token token = tokens.revoke(shell.user(), words.get(0));
        revoked.run();
        return "revoked " + describe(shell, token);
    }

    private String list(Shell shell, List<String> words) {
        List<String> lines =
                tokens.list().stream().map(token -> describe(shell, token)).toList();
        return lines.isEmpty() ? "no tokens" : String.join("\n", lines);
    }

    private String describe(Shell shell, Token token) {
        return token.name() + ": acts as " + shell.show(token.identity()) + ", issued " + token.issued()
                + token.until().map(end -> ", until " + end).orElse("")
                + (token.holdsAt(tokens.now()) ? "" : " (expired)");
    }

    private static Duration length(String word) {
        return Times.length(word)
                .filter(length -> !length.isZero())
                .orElseThrow(
                        () -> new IllegalArgumentException("LENGTH is like 8h or 90d, not " + Printable.excerpt(word)));
    }
}
