package tetra.ss.tck;

import static tetra.ss.api.host.CommandResult.NOT_FOUND;
import static tetra.ss.api.host.CommandResult.NOT_POSSIBLE;
import static tetra.ss.codec.cmce.element.DisconnectCause.SWMI_REQUEST;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.GROUPS;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.DYNAMIC_GROUP;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.UNKNOWN;

import java.util.List;
import java.util.Set;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.GroupControl;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.UserEvent;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.identity.Tsi;

/** What dynamic groups need. */
final class GroupRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "GRP-1",
                    "A dynamic group is a group for the directory, and its calls reach its members alone.",
                    GroupRules::creation,
                    CALLS,
                    GROUPS),
            new Rule(
                    "GRP-2",
                    "Each change of an attachment is reported once, and a new member enters the group's call late.",
                    GroupRules::attachment,
                    CALLS,
                    GROUPS),
            new Rule(
                    "GRP-3",
                    "A member who is not attached is listed, and gets no call.",
                    GroupRules::detached,
                    CALLS,
                    GROUPS),
            new Rule(
                    "GRP-4",
                    "A member who is removed leaves the group's call, unless it is an emergency call.",
                    GroupRules::removal,
                    CALLS,
                    GROUPS),
            new Rule(
                    "GRP-5",
                    "Deleting a group releases its call, and its identity is then unknown.",
                    GroupRules::deletion,
                    CALLS,
                    GROUPS),
            new Rule(
                    "GRP-6",
                    "No user or permanent group is created or deleted, and members are added all or none.",
                    GroupRules::refusals,
                    GROUPS));

    private GroupRules() {}

    private static void creation(Trial trial) {
        create(trial);
        Directory directory = trial.driver.directory();
        expect("The kind", Directory.Kind.GROUP, directory.kindOf(DYNAMIC_GROUP));
        require(directory.isMember(DAN, DYNAMIC_GROUP), "The directory lacks a member");
        require(
                directory.groupsOf(DAN).map(all -> all.contains(DYNAMIC_GROUP)).orElse(true),
                "A member's groups lack it");
        Hearing heard = trial.connect(ANNA, DYNAMIC_GROUP).heard();
        heard.first(DAN, DSetup.class);
        heard.requireSilence(BEN, CARA, EVE);
    }

    private static void attachment(Trial trial) {
        create(trial);
        trial.connect(ANNA, DYNAMIC_GROUP);
        trial.core.users.clear();
        add(trial, true, EVE).first(EVE, DSetup.class);
        add(trial, true, EVE).requireSilence(EVE);
        add(trial, false, EVE);
        expect(
                "The reports",
                List.of(
                        UserEvent.attachment(EVE, DYNAMIC_GROUP, true),
                        UserEvent.attachment(EVE, DYNAMIC_GROUP, false)),
                trial.core.users.stream()
                        .filter(event -> event.group().isPresent())
                        .toList());
    }

    private static void detached(Trial trial) {
        create(trial);
        add(trial, false, BEN);
        expect(
                "The members",
                Set.of(ANNA, BEN, DAN),
                trial.result("members", trial.ask("members", () -> groups(trial).members(DYNAMIC_GROUP))));
        trial.connect(ANNA, DYNAMIC_GROUP).heard().requireSilence(BEN);
    }

    private static void removal(Trial trial) {
        create(trial);
        add(trial, true, EVE);
        int onAir = trial.connect(ANNA, DYNAMIC_GROUP).onAir();
        Hearing heard = trial.done("remove", () -> groups(trial).remove(DYNAMIC_GROUP, List.of(DAN)));
        expect("The cause", SWMI_REQUEST, heard.first(DAN, DRelease.class).cause());
        heard.requireSilence(ANNA, EVE);
        trial.uplink(ANNA, Pdus.hangUp(onAir));
        trial.connect(ANNA, Pdus.emergency(DYNAMIC_GROUP)).heard().requireSilence(DAN);
        trial.done("remove", () -> groups(trial).remove(DYNAMIC_GROUP, List.of(EVE)))
                .requireSilence(EVE);
    }

    private static void deletion(Trial trial) {
        create(trial);
        trial.connect(ANNA, DYNAMIC_GROUP);
        Hearing heard = trial.done("delete", () -> groups(trial).delete(DYNAMIC_GROUP));
        expect("The cause", SWMI_REQUEST, heard.first(DAN, DRelease.class).cause());
        expect("The kind", Directory.Kind.UNKNOWN, trial.driver.directory().kindOf(DYNAMIC_GROUP));
        require(!trial.driver.directory().isMember(DAN, DYNAMIC_GROUP), "The deleted group still has a member");
    }

    private static void refusals(Trial trial) {
        for (Tsi taken : List.of(ANNA, GROUP)) {
            trial.refused("create", NOT_POSSIBLE, () -> groups(trial).create(taken));
            trial.refused("delete", NOT_POSSIBLE, () -> groups(trial).delete(taken));
        }
        trial.refused("add", NOT_FOUND, () -> groups(trial).add(GROUP, List.of(DAN, UNKNOWN), true));
        require(!trial.driver.directory().isMember(DAN, GROUP), "A refused command has added a member");
    }

    /** Makes the dynamic group of Anna and Dan. */
    private static void create(Trial trial) {
        trial.done("create", () -> groups(trial).create(DYNAMIC_GROUP));
        add(trial, true, ANNA, DAN);
    }

    private static Hearing add(Trial trial, boolean attached, Tsi... users) {
        return trial.done("add", () -> groups(trial).add(DYNAMIC_GROUP, List.of(users), attached));
    }

    private static GroupControl groups(Trial trial) {
        return trial.ability(HostAbilities::groups);
    }
}
