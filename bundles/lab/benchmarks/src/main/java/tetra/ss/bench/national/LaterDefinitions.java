package tetra.ss.bench.national;

import java.util.List;
import tetra.ss.api.grant.Permission;
import tetra.ss.cli.lab.Gogo;

/**
 * Gives a tenth of the users a definition in each of the services after the first four. A service must read each one at
 * its user's calls, and then lets the call go on, so the same calls connect as without them.
 */
final class LaterDefinitions {
    private static final int USERS_PER_COMMAND = 1_000;
    private static final int SHARE = 10;

    /** IDS stands for the users, GROUP for a dynamic group, and NOBODY for numbers that are never in a call. */
    private static final List<String> COMMANDS = List.of(
            "boc:define IDS barred NOBODY",
            "bic:define IDS barred NOBODY",
            "cad:define IDS outgoing 9001 parties=NOBODY",
            "cf:activate IDS busy 9001",
            "ci:colp IDS on",
            "cw:activate IDS",
            "dgna:define GROUP",
            "dgna:assign GROUP IDS",
            "hold:define IDS 3",
            "pc:define IDS 1 11",
            "ppc:define IDS 12",
            "sna:define IDS 1 9001");

    private LaterDefinitions() {}

    static void define(FelixSwitch host, Country country) throws Gogo.Failure {
        COMMANDS.stream()
                .map(command -> command.substring(0, command.indexOf(':')))
                .distinct()
                .forEach(service ->
                        Population.grant(host, Country.OPERATOR.identity(), new Permission(service + ".manage")));
        // The last users, since the first are watched and seldom call.
        int first = country.users() - country.users() / SHARE;
        for (int from = first; from < country.users(); from += USERS_PER_COMMAND) {
            int to = Math.min(country.users(), from + USERS_PER_COMMAND) - 1;
            for (String command : COMMANDS) {
                host.run(command.replace(
                                "IDS",
                                Country.user(from).ssi() + ".."
                                        + Country.user(to).ssi())
                        .replace(
                                "GROUP",
                                String.valueOf(Country.dynamicGroup((from - first) / USERS_PER_COMMAND)
                                        .ssi()))
                        .replace("NOBODY", "500000..599999"));
            }
        }
    }
}
