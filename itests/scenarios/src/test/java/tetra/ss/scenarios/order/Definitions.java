package tetra.ss.scenarios.order;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import tetra.ss.scenarios.services.Service;

/** Random definitions of some services: as plain data for the model, and as commands for the product. */
final class Definitions {
    static final List<Integer> USERS = List.of(1001, 1002, 1003, 1004);
    static final Map<Integer, Integer> SITES = Map.of(1001, 1, 1002, 1, 1003, 2, 1004, 3);
    static final int DISPATCHER = 9001;
    static final int DISPATCHERS_SITE = 1;
    static final int GROUP = 2001;
    static final int DYNAMIC_GROUP = 2500;
    static final int SHORT_NUMBER = 7;
    static final int DEFINED_AREA = 1;
    static final int NO_REPLY_SECONDS = 10;

    record ShortNumber(int to, Set<String> options) {}

    record Limits(int low, int high) {}

    /** In the order of their installation, which must not matter. */
    final List<Service> installed = new ArrayList<>();

    final List<String> commands = new ArrayList<>();
    final Map<Integer, Set<Integer>> groups = new TreeMap<>(Map.of(GROUP, new TreeSet<>(USERS)));
    final Map<Integer, ShortNumber> shortNumbers = new TreeMap<>();
    final Map<Integer, Integer> preEmptiveLimits = new TreeMap<>();
    final Map<Integer, Limits> priorityLimits = new TreeMap<>();
    final Map<Integer, Set<Integer>> barredOutgoing = new TreeMap<>();
    final Map<Integer, Set<Integer>> barredIncoming = new TreeMap<>();
    final Map<Integer, Set<Integer>> areas = new TreeMap<>();

    /** By the kind, as {@code cf:activate} names it. */
    final Map<String, Map<Integer, Integer>> forwardings = new TreeMap<>();

    final Set<Integer> interceptedOutgoing = new TreeSet<>();
    final Set<Integer> interceptedIncoming = new TreeSet<>();
    final Set<Integer> waiting = new TreeSet<>();
    final Set<Integer> restricted = new TreeSet<>();
    final Set<Integer> toldNames = new TreeSet<>();

    /** The users over whom the listener holds grants, and those whom the listener tries to watch. */
    final Set<Integer> granted;

    final Set<Integer> wanted;

    private final Random dice;

    Definitions(List<Service> services, Random dice) {
        this.dice = dice;
        installed.addAll(services);
        granted = some(USERS, 0.5);
        wanted = some(USERS, 0.5);
        if (has(Service.DGNA)) {
            groups.put(DYNAMIC_GROUP, some(USERS, 0.6));
            commands.add("dgna:define " + DYNAMIC_GROUP);
            groups.get(DYNAMIC_GROUP).forEach(user -> add("dgna:assign", DYNAMIC_GROUP, user));
        }
        installed.forEach(this::define);
        Collections.shuffle(installed, dice);
    }

    boolean has(Service service) {
        return installed.contains(service);
    }

    static String nameOf(int user) {
        return "Name" + user;
    }

    /** Mostly a user, since more of table 1 applies to them. */
    int anyPartyBut(int party) {
        int other = pick(dice.nextInt(7) == 0 ? List.copyOf(groups.keySet()) : USERS);
        return other == party ? anyPartyBut(party) : other;
    }

    private void define(Service service) {
        List<Integer> parties = new ArrayList<>(USERS);
        parties.addAll(groups.keySet());
        switch (service) {
            case SNA -> each(USERS, 0.9, this::defineShortNumber);
            case PPC ->
                each(parties, 0.6, party -> {
                    preEmptiveLimits.put(party, pick(List.of(12, 13, 14, 14, 14)));
                    add("ppc:define", party, preEmptiveLimits.get(party));
                });
            case PC ->
                each(parties, 0.5, party -> {
                    Limits limits = new Limits(1 + dice.nextInt(5), 6 + dice.nextInt(5));
                    priorityLimits.put(party, limits);
                    add("pc:define", party, limits.low(), limits.high());
                });
            case BOC -> each(USERS, 0.4, user -> bar("boc:define", barredOutgoing, user, some(parties, 0.4)));
            case BIC -> each(parties, 0.4, party -> bar("bic:define", barredIncoming, party, some(USERS, 0.4)));
            case AS ->
                each(USERS, 0.8, user -> {
                    areas.put(user, new TreeSet<>(pick(List.of(List.of(1), List.of(1, 2), List.of(2, 3)))));
                    add("as:define", user, DEFINED_AREA, "sites", join(areas.get(user), " "));
                });
            case CF -> {
                each(parties, 0.2, party -> forward("unconditional", party, ""));
                each(USERS, 0.5, user -> forward("busy", user, ""));
                each(USERS, 0.6, user -> forward("no-reply", user, "after=" + NO_REPLY_SECONDS));
                each(USERS, 0.5, user -> forward("not-reachable", user, ""));
            }
            case CW -> activate(waiting, 0.5, "cw:activate", "");
            case CI -> activate(restricted, 0.4, "ci:restrict", "permanent");
            case CAD -> {
                activate(interceptedOutgoing, 0.25, "cad:define", "outgoing " + DISPATCHER);
                activate(interceptedIncoming, 0.25, "cad:define", "incoming " + DISPATCHER);
            }
            case TPI -> {
                USERS.forEach(user -> add("tpi:define", user, nameOf(user)));
                activate(toldNames, 0.7, "tpi:activate", "");
            }
            default -> {}
        }
    }

    private void defineShortNumber(int user) {
        List<String> options =
                List.of("override-boc", "override-bic", "override-outgoing-cad", "override-incoming-cad");
        ShortNumber number = new ShortNumber(anyPartyBut(user), some(options, 0.5));
        shortNumbers.put(user, number);
        add("sna:define", user, SHORT_NUMBER, number.to(), join(number.options(), " "));
    }

    private void bar(String command, Map<Integer, Set<Integer>> rules, int party, Set<Integer> barred) {
        if (!barred.isEmpty()) {
            rules.put(party, barred);
            add(command, party, "barred", join(barred, ","));
        }
    }

    private void forward(String kind, int party, String more) {
        int to = anyPartyBut(party);
        forwardings.computeIfAbsent(kind, any -> new TreeMap<>()).put(party, to);
        add("cf:activate", party, kind, to, more);
    }

    private void activate(Set<Integer> users, double share, String command, String more) {
        users.addAll(some(USERS, share));
        users.forEach(user -> add(command, user, more));
    }

    private void add(Object... words) {
        commands.add(join(List.of(words), " ").strip());
    }

    private static String join(Collection<?> words, String between) {
        return words.stream().map(Object::toString).collect(joining(between));
    }

    private void each(List<Integer> parties, double share, IntConsumer define) {
        some(parties, share).forEach(define::accept);
    }

    private <T extends Comparable<T>> Set<T> some(List<T> among, double share) {
        Set<T> chosen = new TreeSet<>();
        among.stream().filter(any -> dice.nextDouble() < share).forEach(chosen::add);
        return chosen;
    }

    private <T> T pick(List<T> among) {
        return among.get(dice.nextInt(among.size()));
    }

    @Override
    public String toString() {
        return "%s, grants over %s, watches on %s%n%s".formatted(installed, granted, wanted, join(commands, "\n"));
    }
}
