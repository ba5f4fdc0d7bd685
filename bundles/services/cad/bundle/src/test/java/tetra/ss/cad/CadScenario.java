package tetra.ss.cad;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.request.Requester;
import tetra.ss.cad.api.CallAuthorization;
import tetra.ss.cad.api.InterceptedCall;
import tetra.ss.cad.api.Restriction;
import tetra.ss.cad.api.Result;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;

/** The rig with CAD installed. 9001 holds the grant, and 9002 is the dispatcher of every restriction. */
abstract class CadScenario {
    static final Requester DESK = Rig.user(9002);

    @RegisterExtension
    final Rig rig = new Rig("user 8000 site 1 console gateway", "grant 9001 cad.manage all");

    Cad cad = rig.install(newCad(Map.of()));

    final Cad newCad(Map<String, Object> settings) {
        return new Cad(rig.runtime(), Configs.of(CadConfig.class, settings));
    }

    void configure(Map<String, Object> settings) {
        cad = rig.update(cad, () -> newCad(settings));
    }

    Result define(int party, String text) {
        List<String> words = List.of(text.split(" ", -1));
        Restriction restriction =
                RestrictionText.read(RestrictionText.direction(words.get(0)), words.subList(1, words.size()), Rig.HOME);
        return await(cad.define(DISPATCHER, ids(party), restriction)).get(0);
    }

    List<InterceptedCall> waiting() {
        return await(cad.calls(DESK));
    }

    /** Has the dispatcher decide the one call that waits. */
    Hearing decide(BiFunction<Requester, Long, CompletionStage<CallAuthorization.Outcome>> deed) {
        assertThat(waiting()).hasSize(1);
        long call = waiting().get(0).call();
        return rig.observe(() -> assertThat(await(deed.apply(DESK, call))).isEqualTo(CallAuthorization.Outcome.DONE));
    }

    static Set<Integer> rung(Hearing heard) {
        return heard.radios(DSetup.class);
    }
}
