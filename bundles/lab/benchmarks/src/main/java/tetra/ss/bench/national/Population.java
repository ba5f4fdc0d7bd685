package tetra.ss.bench.national;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletionStage;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Site;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Position;
import tetra.ss.cli.lab.Gogo;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** Fills a data folder through the services' own interfaces. Arguments: the folder, the number of users, and the services. */
public final class Population {
    private static final int MAX_IDENTITIES = 1_000;
    private static final int AREA_METRES = 30_000;

    /** Changes that are under way together share a sync. */
    private static final int MAX_UNDER_WAY = 16;

    private final Queue<CompletionStage<?>> underWay = new ArrayDeque<>();
    private final FelixSwitch host;
    private final Country country;

    private Population(FelixSwitch host, Country country) {
        this.host = host;
        this.country = country;
    }

    public static void main(String[] arguments) throws Exception {
        Figures figures = new Figures();
        Country country = new Country(Integer.parseInt(arguments[1]));
        figures.report("importNamesSeconds", fill(Path.of(arguments[0]), country, Installed.valueOf(arguments[2])));
    }

    /** Returns the seconds that importing the names took. */
    private static double fill(Path data, Country country, Installed installed) throws Exception {
        try (FelixSwitch host = new FelixSwitch(data, country, installed)) {
            Population population = new Population(host, country);
            grant(host, Country.OPERATOR.identity(), TalkingPartyIdentification.MANAGE);
            grant(host, Country.OPERATOR.identity(), AreaSelection.MANAGE);
            double seconds = population.importNames(data.resolve("names.csv"));
            population.activate(country.users(), Country::user);
            population.activate(country.groups(), Country::group);
            population.defineAreas();
            population.watch();
            population.underWay.forEach(Population::await);
            if (installed == Installed.ALL) {
                LaterDefinitions.define(host, country);
            }
            return seconds;
        }
    }

    private double importNames(Path file) throws IOException, Gogo.Failure {
        try (Writer csv = Files.newBufferedWriter(file)) {
            csv.write("ssi,name\n");
            for (int user = 0; user < country.users(); user++) {
                csv.write(Country.user(user).ssi() + "," + Country.nameOf(user) + "\n");
            }
        }
        long start = System.nanoTime();
        host.run("ss:import names '" + file + "'");
        return Figures.secondsSince(start);
    }

    private void activate(int count, IntFunction<Tsi> party) {
        TalkingPartyIdentification tpi = host.service(TalkingPartyIdentification.class);
        ActivationRequest everything = ActivationRequest.both(Delivery.activated(true, true));
        for (int first = 0; first < count; first += MAX_IDENTITIES) {
            begin(tpi.activate(
                    Country.OPERATOR, identities(first, Math.min(MAX_IDENTITIES, count - first), party), everything));
        }
    }

    /** Area 1 of each group is a circle around its site. */
    private void defineAreas() {
        AreaSelection as = host.service(AreaSelection.class);
        for (int index = 0; index < Math.min(Country.SITES, country.groups()); index++) {
            Site site = country.all().get(index);
            List<Tsi> groups = IntStream.iterate(
                            index, group -> group < country.groups(), group -> group + Country.SITES)
                    .mapToObj(Country::group)
                    .toList();
            Area circle = new Area.Circle(new Position(site.latitude(), site.longitude()), AREA_METRES);
            begin(as.define(Country.OPERATOR, groups, Map.of(1, Definition.of(circle)), Assignment.NONE));
        }
    }

    private void watch() {
        int each = Country.WATCHES / Country.MONITORS;
        for (int index = 0; index < Country.MONITORS; index++) {
            Tsi monitor = Country.monitor(index);
            grant(host, monitor, DiscreetListening.LISTEN);
            await(host.service(DiscreetListening.class)
                    .activate(
                            Requester.trusted(monitor),
                            identities(index * each, each, Country::user),
                            Watch.EVERYTHING));
        }
    }

    static void grant(FelixSwitch host, Tsi holder, Permission permission) {
        await(host.service(Grants.class)
                .grant(
                        Country.OPERATOR.identity(),
                        holder,
                        permission,
                        IdentityRange.allOf(Country.NETWORK),
                        Optional.empty()));
    }

    private static List<Tsi> identities(int first, int count, IntFunction<Tsi> party) {
        return IntStream.range(first, first + count).mapToObj(party).toList();
    }

    private void begin(CompletionStage<?> change) {
        underWay.add(change);
        if (underWay.size() > MAX_UNDER_WAY) {
            await(underWay.remove());
        }
    }

    private static void await(CompletionStage<?> stage) {
        stage.toCompletableFuture().join();
    }
}
