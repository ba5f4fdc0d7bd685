package tetra.ss.tck;

import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.MEMBERS;
import static tetra.ss.tck.Fleet.NEIGHBOUR;
import static tetra.ss.tck.Fleet.NETWORK;
import static tetra.ss.tck.Fleet.SPEECH_ONLY;
import static tetra.ss.tck.Fleet.UNKNOWN;
import static tetra.ss.tck.Fleet.USERS;

import java.util.List;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;

/** Subscriber data. */
final class DirectoryRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "DIR-1",
                    "The directory names its network, and tells users, groups and unknown identities apart.",
                    DirectoryRules::kinds),
            new Rule(
                    "DIR-2",
                    "An identity of another network is never taken for the one with the same SSI here.",
                    DirectoryRules::foreigners),
            new Rule("DIR-3", "A group's members, and only they, are its members.", DirectoryRules::members),
            new Rule(
                    "DIR-4",
                    "Subscriptions are told for speech and data apart, and an unknown identity has none.",
                    DirectoryRules::subscriptions));

    private DirectoryRules() {}

    private static void kinds(Trial trial) {
        Directory directory = trial.driver.directory();
        expect("network()", NETWORK, directory.network());
        USERS.forEach(user -> expect("kindOf(" + user + ")", Directory.Kind.USER, directory.kindOf(user)));
        expect("kindOf(" + GROUP + ")", Directory.Kind.GROUP, directory.kindOf(GROUP));
        for (Tsi unknown : List.of(UNKNOWN, Party.nobody(NETWORK).identity())) {
            expect("kindOf(" + unknown + ")", Directory.Kind.UNKNOWN, directory.kindOf(unknown));
        }
    }

    private static void foreigners(Trial trial) {
        Directory directory = trial.driver.directory();
        Tsi user = NEIGHBOUR.tsi(ANNA.ssi());
        Tsi group = NEIGHBOUR.tsi(GROUP.ssi());
        expect("kindOf(" + user + ")", Directory.Kind.UNKNOWN, directory.kindOf(user));
        expect("kindOf(" + group + ")", Directory.Kind.UNKNOWN, directory.kindOf(group));
        require(!directory.isMember(user, GROUP), user + " counts as a member of " + GROUP);
        require(!directory.isMember(ANNA, group), ANNA + " counts as a member of " + group);
        require(!directory.subscribes(user, SsType.TPI, Traffic.SPEECH), user + " counts as subscribed");
    }

    private static void members(Trial trial) {
        Directory directory = trial.driver.directory();
        expect(
                "The members",
                MEMBERS,
                USERS.stream().filter(user -> directory.isMember(user, GROUP)).toList());
        require(!directory.isMember(ANNA, ANNA), "A user counts as a group");
        require(!directory.isMember(ANNA, UNKNOWN), "An unknown group has a member");
        for (Tsi user : USERS) {
            directory
                    .groupsOf(user)
                    .ifPresent(groups -> require(
                            groups.contains(GROUP) == MEMBERS.contains(user)
                                    && groups.stream().allMatch(group -> directory.isMember(user, group)),
                            "groupsOf(" + user + ") disagrees with isMember"));
        }
    }

    private static void subscriptions(Trial trial) {
        Directory directory = trial.driver.directory();
        for (Traffic traffic : Traffic.values()) {
            for (Tsi identity : List.of(ANNA, GROUP, SPEECH_ONLY, UNKNOWN)) {
                boolean lacks = identity.equals(UNKNOWN) || (identity.equals(SPEECH_ONLY) && traffic == Traffic.DATA);
                expect(
                        "subscribes(" + identity + ", TPI, " + traffic + ")",
                        !lacks,
                        directory.subscribes(identity, SsType.TPI, traffic));
            }
        }
    }
}
