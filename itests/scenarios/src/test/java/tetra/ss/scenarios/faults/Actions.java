package tetra.ss.scenarios.faults;

import java.util.List;
import java.util.Random;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.radio.Radio;

/** Some of the things that an {@link Interleaving} can do. No action waits for its answer. */
abstract class Actions {
    static final Mni ONE = new Mni(901, 1);
    static final Mni TWO = new Mni(901, 2);
    static final List<Tsi> USERS = List.of(ONE.tsi(1001), ONE.tsi(1002), ONE.tsi(1003), TWO.tsi(1101), TWO.tsi(1102));
    static final List<Tsi> GROUPS = List.of(ONE.tsi(2001), TWO.tsi(2101), ONE.tsi(2500));
    static final List<Tsi> LISTENERS = List.of(ONE.tsi(9001), ONE.tsi(9002), TWO.tsi(1102));

    final Story story;
    final World world;
    final Random dice;

    Actions(Story story) {
        this.story = story;
        world = story.world;
        dice = story.dice;
    }

    /** Adds these actions to those that the story chooses from. */
    abstract void offer();

    /** Adds a choice to the story that a failure tells. */
    <T> T say(T choice) {
        story.continueLine(choice);
        return choice;
    }

    <T> T pick(List<T> among) {
        return among.get(dice.nextInt(among.size()));
    }

    Node nodeOf(Tsi user) {
        return world.nodes.get(world.lab.first().servingNetwork(user));
    }

    Radio radio(Tsi user) {
        return world.lab.air().radio(say(user));
    }
}
