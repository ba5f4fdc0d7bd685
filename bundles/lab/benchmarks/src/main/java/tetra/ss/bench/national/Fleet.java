package tetra.ss.bench.national;

import static java.util.Objects.requireNonNull;
import static tetra.ss.bench.national.Country.OPERATOR;
import static tetra.ss.bench.national.FullTables.await;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.cmce.UplinkExtras;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.api.Result;
import tetra.ss.dgna.pdu.DgnaLayouts;

/** Radios that are given a dynamic group, and acknowledge it. */
final class Fleet implements Downlink {
    private static final int RADIOS = 10_000;
    private static final int FIRST_RADIO = 300_000;
    private static final Tsi GROUP = Country.dynamicGroup(0);
    private static final int PATIENCE_SECONDS = 300;

    /** The radios' own work is no part of core's thread. */
    private final Executor air = ForkJoinPool.commonPool();

    private volatile @Nullable FelixSwitch host;

    void connect(FelixSwitch to) {
        host = to;
    }

    @Override
    public void send(Tsi recipient, DFacility pdu) {
        air.execute(() -> pdu.pdus().stream()
                .filter(DgnaLayouts.ASSIGN::matches)
                .forEach(assign -> acknowledge(recipient, DgnaLayouts.ASSIGN.decode(assign))));
    }

    void assign(int divisor) {
        await(groups().define(OPERATOR, List.of(GROUP), Definition.PLAIN));
        checkDone(await(groups().assign(OPERATOR, radios(divisor), Assignment.of(GROUP))));
    }

    void deassign(int divisor) {
        checkDone(await(groups().deassign(OPERATOR, radios(divisor), GROUP)));
    }

    /** At the shipped pace this takes 50 s. */
    void awaitAcknowledgements(int divisor) throws InterruptedException {
        for (int waited = 0; !progress().equals(Map.of(Progress.ACKNOWLEDGED, RADIOS / divisor)); waited++) {
            Figures.check(waited < PATIENCE_SECONDS, "not every radio has acknowledged");
            TimeUnit.SECONDS.sleep(1);
        }
    }

    private Map<Progress, Integer> progress() {
        return ((Result.Group)
                        await(groups().interrogate(OPERATOR, List.of(GROUP))).get(0))
                .radios();
    }

    private void acknowledge(Tsi radio, DgnaLayouts.Assign assign) {
        SsPdu ack = DgnaLayouts.ASSIGN_ACK.encode(assign.groups().stream()
                .map(each -> new DgnaLayouts.Assigned(each.group(), DgnaLayouts.Verdict.ACCEPTED, true))
                .toList());
        requireNonNull(host)
                .service(SupplementaryServices.class)
                .facility(
                        Requester.trusted(radio),
                        new UFacility(Routeing.SAME_SWMI, List.of(ack), UplinkExtras.NONE).encode());
    }

    private DynamicGroups groups() {
        return requireNonNull(host).service(DynamicGroups.class);
    }

    private static List<Tsi> radios(int divisor) {
        return FullTables.users(FIRST_RADIO, RADIOS / divisor);
    }

    private static void checkDone(List<Result> results) {
        results.forEach(result -> Figures.check(result == Result.Success.DONE, "a radio got " + result));
    }
}
