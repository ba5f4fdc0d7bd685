package tetra.ss.lab.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Site;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.Printable;

/** Reads a network file: one statement a line, each after those that it refers to. */
public final class NetworkFile {
    /** Where a service's lab bundle keeps the grants that it adds to the default networks. */
    public static final String SERVICE_GRANTS = "META-INF/tetra-ss/lab.grants";

    private static final int MAX_USERS = 100_000;
    private static final Pattern DEGREES = Pattern.compile("[+-]?\\d{1,3}([.,]\\d+)?");

    private final Map<Integer, Site> sites = new TreeMap<>();
    private final Map<Tsi, Network.User> users = new TreeMap<>();
    private final Map<Tsi, SortedSet<Tsi>> groups = new TreeMap<>();
    private final Set<Network.Subscription> unsubscribed = new HashSet<>();
    private final Map<Network.Dialled, Tsi> shortNumbers = new HashMap<>();
    private final List<Network.InitialGrant> grants = new ArrayList<>();
    private @Nullable Mni network;
    private Deque<String> words = new ArrayDeque<>();

    private NetworkFile() {}

    /** Returns the text of the default network, 901-1, with the grants of the services on the class path. */
    public static String standard() {
        return standard(grantsOnClassPath());
    }

    /** Likewise with the grants in these files. */
    public static String standard(List<URL> serviceGrants) {
        return text("901-1.network", serviceGrants);
    }

    /** Returns the text of the second network, 901-2, with the grants of the services on the class path. */
    public static String second() {
        return second(grantsOnClassPath());
    }

    /** Likewise with the grants in these files. */
    public static String second(List<URL> serviceGrants) {
        return text("901-2.network", serviceGrants);
    }

    private static List<URL> grantsOnClassPath() {
        return NetworkFile.class.getClassLoader().resources(SERVICE_GRANTS).toList();
    }

    /** The files are sorted, so that grants get the same numbers wherever the files were found. */
    private static String text(String network, List<URL> serviceGrants) {
        return Stream.concat(
                        Stream.of(text(requireNonNull(NetworkFile.class.getResource(network)))),
                        serviceGrants.stream().map(NetworkFile::text).sorted())
                .collect(Collectors.joining("\n", "", "\n"));
    }

    private static String text(URL file) {
        try (InputStream in = file.openStream()) {
            return new String(in.readAllBytes(), UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads a file; throws {@link IllegalArgumentException}, naming the file, line and cause. */
    public static Network read(Path file) {
        String text = TextFile.read(file);
        try {
            return parse(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(Printable.escape(file.toString()) + ", " + e.getMessage(), e);
        }
    }

    public static Network parse(String text) {
        NetworkFile file = new NetworkFile();
        int number = 0;
        try {
            for (String line : text.lines().toList()) {
                number++;
                file.statement(line);
            }
            return file.build();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("line " + number + ": " + e.getMessage(), e);
        }
    }

    private Network build() {
        return new Network(
                home(),
                new Network.Description(
                        Collections.unmodifiableMap(sites),
                        Collections.unmodifiableMap(users),
                        Collections.unmodifiableMap(groups),
                        unsubscribed,
                        Map.copyOf(shortNumbers),
                        grants.stream().distinct().toList()));
    }

    private void statement(String line) {
        words = Pattern.compile("\\h+")
                .splitAsStream(line.replaceFirst("#.*", "").toLowerCase(Locale.ROOT))
                .filter(word -> !word.isEmpty())
                .collect(Collectors.toCollection(ArrayDeque::new));
        if (words.isEmpty()) {
            return;
        }
        String keyword = words.remove();
        switch (keyword) {
            case "network" -> readNetwork();
            case "site" -> readSite();
            case "user" -> readUsers();
            case "group" -> readGroup();
            case "unsubscribed" -> readUnsubscribed();
            case "short" ->
                shortNumbers.put(
                        new Network.Dialled(known(identity()), new ShortNumber(number("a short number")).value()),
                        known(identity()));
            case "grant" -> readGrants();
            default ->
                throw new IllegalArgumentException(Printable.excerpt(keyword)
                        + " is not one of network, site, user, group, unsubscribed, short, grant");
        }
        if (!words.isEmpty()) {
            throw new IllegalArgumentException("unexpected " + Printable.excerpt(words.remove()));
        }
    }

    private void readNetwork() {
        require(network == null, "a file describes one network");
        network = Mni.parse(word("the network, such as 901-1"));
    }

    private void readSite() {
        int id = number("a site number");
        Site site = new Site(
                id,
                degrees("latitude", 90),
                degrees("longitude", 180),
                words.isEmpty() ? id : number("a location area"));
        require(sites.putIfAbsent(site.id(), site) == null, "site " + site.id() + " is defined twice");
    }

    private void readUsers() {
        List<Tsi> identities = range().asList();
        require(identities.size() <= MAX_USERS - users.size(), "a lab has at most " + MAX_USERS + " users");
        require(word("site").equals("site"), "the identities are followed by site and its number");
        int site = number("a site number");
        require(sites.containsKey(site), "there is no site " + site);
        Set<Network.Trait> traits = EnumSet.noneOf(Network.Trait.class);
        while (!words.isEmpty()) {
            traits.add(oneOf(Stream.of(Network.Trait.values())));
        }
        identities.forEach(
                identity -> users.put(unused(identity), new Network.User(identity, site, Set.copyOf(traits))));
    }

    private void readGroup() {
        Tsi group = unused(identity());
        SortedSet<Tsi> members = new TreeSet<>();
        while (!words.isEmpty()) {
            for (Tsi member : range().asList()) {
                require(users.containsKey(member), member + " is not a user");
                members.add(member);
            }
        }
        groups.put(group, Collections.unmodifiableSortedSet(members));
    }

    private void readUnsubscribed() {
        Tsi identity = known(identity());
        SsType service = oneOf(IntStream.range(0, 1 << SsType.WIDTH)
                .mapToObj(SsType::of)
                .filter(type -> type.toString().matches("[A-Z]+")));
        List<Traffic> kinds = words.isEmpty() ? List.of(Traffic.values()) : List.of(oneOf(Stream.of(Traffic.values())));
        kinds.forEach(traffic -> unsubscribed.add(new Network.Subscription(identity, service, traffic)));
    }

    private void readGrants() {
        Tsi named = identity();
        Tsi holder = named.mni().equals(home()) ? known(named) : named;
        Permission permission = new Permission(word("a permission"));
        do {
            grants.add(new Network.InitialGrant(holder, permission, range()));
        } while (!words.isEmpty());
    }

    private <T> T oneOf(Stream<T> choices) {
        Map<String, T> byWord = new LinkedHashMap<>();
        choices.forEach(
                choice -> byWord.put(choice.toString().toLowerCase(Locale.ROOT).replace('_', '-'), choice));
        String expected = "one of " + String.join(", ", byWord.keySet());
        String word = word(expected);
        require(byWord.containsKey(word), Printable.excerpt(word) + " is not " + expected);
        return requireNonNull(byWord.get(word));
    }

    private Tsi known(Tsi identity) {
        require(users.containsKey(identity) || groups.containsKey(identity), identity + " is not defined above");
        return identity;
    }

    private Tsi unused(Tsi identity) {
        require(!users.containsKey(identity) && !groups.containsKey(identity), identity + " is defined twice");
        require(identity.mni().equals(home()), identity + " belongs to another network");
        return identity;
    }

    private Tsi identity() {
        return Tsi.parse(word("an identity"), home());
    }

    private IdentityRange range() {
        return IdentityRange.parse(word("an identity or range"), home());
    }

    private int number(String what) {
        String word = word(what);
        require(word.matches("\\d{1,9}"), Printable.excerpt(word) + " is not " + what);
        return Integer.parseInt(word);
    }

    private double degrees(String what, int most) {
        String word = word("a " + what);
        double value = DEGREES.matcher(word).matches() ? Double.parseDouble(word.replace(',', '.')) : Double.NaN;
        require(Math.abs(value) <= most, Printable.excerpt(word) + " is not a " + what + " in degrees");
        return value;
    }

    private String word(String what) {
        require(!words.isEmpty(), "expected " + what);
        return words.remove();
    }

    private Mni home() {
        require(network != null, "the file must begin with a network statement");
        return requireNonNull(network);
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
