package tetra.ss.sna;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.operations.CallInfo;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.PeerVectors;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.sna.api.Entry;
import tetra.ss.sna.api.Result;
import tetra.ss.sna.api.ShortNumberAddressing;
import tetra.ss.sna.pdu.SnaLayouts;

/** The bits follow the peer's field lists, each with its closing O-bit. */
class SnaTest {
    private static final String SNA = "000111";
    private static final String NO_OPTIONS = "0000000";

    @RegisterExtension
    final Rig rig = new Rig("user 8000 site 1 console gateway", "short 1001 9 1004");

    private Sna sna;

    @BeforeEach
    void install() {
        sna = rig.install(new Sna(rig.runtime(), Configs.of(SnaConfig.class, Map.of())));
        rig.grant(9001, ShortNumberAddressing.MANAGE, "all");
    }

    @Test
    void thePeersVectorsDecodeAndEncodeBack() throws IOException {
        List<PeerVectors.Vector> vectors = PeerVectors.of(SsType.SNA);
        assertThat(vectors.stream().map(PeerVectors.Vector::name).distinct()).hasSize(6);
        vectors.forEach(vector -> PeerVectors.assertComesBack(vector, new SnaLayouts()));
    }

    @Test
    void aUsersOwnNumberComesFirstThenTheirGroupsAndThenTheSwitchs() {
        assertThat(reachedBy(1001, 9)).containsExactly(1004);
        define(2001, Entry.of(9, id(1003)));
        assertThat(reachedBy(1001, 9)).containsExactly(1003);
        define(1001, Entry.of(9, id(1002)));
        assertThat(reachedBy(1001, 9)).containsExactly(1002);
        assertThat(reachedBy(1005, 9)).isEmpty();
        await(sna.remove(DISPATCHER, ids(1001, 2001), OptionalInt.empty()));
        assertThat(reachedBy(1001, 9)).containsExactly(1004);
    }

    @Test
    void aStatusToAShortNumberReachesItsDestination() {
        define(1001, Entry.of(7, id(1003)));
        assertThat(rig.uplink(1001, "01000 0000 00", n(7, 8), n(40_000, 16), "0")
                        .typesBy(1003))
                .containsExactly("D-STATUS");
    }

    @Test
    void aShortNumberMayStandForAnExternalNumberButNotInsideAnSsPdu() {
        define(1001, new Entry(1, id(8000), Optional.of("030123"), Set.of()));
        rig.call(1001, Setup.toShortNumber(1));
        assertThat(rig.runtime().contextOf("sna").directory().shortNumber(id(1001), 1))
                .isEmpty();
        assertThat(await(rig.core().monitor().calls(DISPATCHER)))
                .extracting(CallInfo::called)
                .containsExactly(id(8000));
    }

    @Test
    void aDefinitionByPduNamesItsPartyByShortNumberAndIsAssigned() {
        define(9001, Entry.of(3, id(1001)));
        String entry = bits("0001", n(7, 8), "000", n(1003, 24), NO_OPTIONS);
        Hearing heard = rig.uplink(9001, Wire.uFacility(bits(SNA, n(7, 5), "0001 00", n(3, 8), entry, "1 1 0")));
        assertThat(heard.ssBy(9001)).containsExactly(bits(SNA, n(8, 5), "0001", ssi(1001), "0 1 0001", n(7, 8), "0 0"));
        assertThat(heard.ssBy(1001)).containsExactly(bits(SNA, n(5, 5), entry, "1 0"));
        assertThat(rig.ask(1001, bits(SNA, n(6, 5), "1 0001", n(7, 8), "0"))).isEmpty();

        String asked = bits("1111", n(6, 8), n(8, 8));
        assertThat(rig.ask(1001, bits(SNA, n(9, 5), ssi(1001), asked, "0")))
                .containsExactly(
                        bits(SNA, n(10, 5), ssi(1001), "1", asked, "1 101", "111", "0 0"),
                        bits(SNA, n(10, 5), ssi(1001), "1", asked, "1 010", "000", n(1003, 24), NO_OPTIONS, "0 0"));
        assertThat(rig.ask(1005, bits(SNA, n(9, 5), ssi(1001), asked, "0")))
                .containsExactly(bits(SNA, n(10, 5), ssi(1001), "0", asked, "0", "111", "001 0"));
    }

    @Test
    void usersSetTheirOwnNumbersButNoOptions() {
        assertThat(await(sna.define(Rig.user(1001), ids(1001, 1002), Entry.of(1, id(1003)), false)))
                .containsExactly(
                        new Result.ShortNumbers(List.of(Entry.of(1, id(1003)))), Result.Failure.NOT_AUTHORIZED);
        assertThat(define(1001, Entry.of(2, id(3000)))).isEqualTo(Result.Failure.UNKNOWN_DESTINATION);

        Entry overriding = new Entry(1, id(1003), Optional.empty(), Set.of(CallOption.OVERRIDE_BIC));
        rig.revoke(9001, ShortNumberAddressing.OVERRIDE);
        rig.grant(9001, ShortNumberAddressing.OVERRIDE, "1001");
        assertThatThrownBy(() -> define(1001, overriding)).hasMessageContaining("sna.override");
        rig.grant(9001, ShortNumberAddressing.OVERRIDE, "1003");
        assertThat(define(1001, overriding)).isEqualTo(new Result.ShortNumbers(List.of(overriding)));
    }

    @Test
    void anOptionHasCoreSkipTheOtherService() {
        rig.install(new SupplementaryService() {
            @Override
            public Descriptor descriptor() {
                return Descriptor.of("barring", SsType.BOC).at(Place.OUTGOING_BOC);
            }

            @Override
            public Decision decideAt(Place place, CallEvent event) {
                return Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC);
            }
        });
        rig.grant(9001, ShortNumberAddressing.OVERRIDE, "all");
        define(1001, Entry.of(1, id(1003)));
        define(1001, new Entry(2, id(1003), Optional.empty(), Set.of(CallOption.OVERRIDE_BOC)));
        assertThat(reachedBy(1001, 1)).isEmpty();
        assertThat(reachedBy(1001, 2)).containsExactly(1003);
    }

    @Test
    void allNumbersOfAUserOutlastARestart() {
        List<Entry> all = IntStream.range(0, 256)
                .mapToObj(number -> Entry.of(number, id(1002 + number % 3)))
                .toList();
        all.forEach(entry -> define(1001, entry));
        rig.restart();
        install();
        assertThat(await(sna.interrogate(DISPATCHER, ids(1001)))).containsExactly(new Result.ShortNumbers(all));
    }

    private Result define(int party, Entry entry) {
        return await(sna.define(DISPATCHER, ids(party), entry, false)).get(0);
    }

    private List<Integer> reachedBy(int caller, int number) {
        Hearing heard = rig.call(caller, Setup.toShortNumber(number));
        List<Integer> reached =
                heard.radios().stream().filter(ssi -> ssi != caller).toList();
        if (!reached.isEmpty()) {
            rig.hangUp(caller);
        }
        return reached;
    }
}
