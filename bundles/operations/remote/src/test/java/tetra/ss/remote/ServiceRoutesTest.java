package tetra.ss.remote;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.remote.Route;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.codec.ss.SsType;
import tetra.ss.example.Curfew;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.rig.Configs;

class ServiceRoutesTest extends ApiScenario {
    record Odd(Thread thread) {}

    @Test
    void tpiSetsAndFindsNamesAndActivations() {
        assertThat(ask("PUT tpi/names/1001 {'name':'Jörg \\'7\\''}").ok().at("/results/0/result/name"))
                .isEqualTo("Jörg \"7\"");
        ask("PUT tpi/activations/1001..1002 {'speech':'IDENTITY_AND_NAME'}").ok();
        assertThat(ask("GET tpi/profiles/901-1-1002").ok().text()).isEqualTo("""
                {"results":[{"party":"901-1-1002","result":{"party":"901-1-1002","name":"",\
                "state":{"speech":"IDENTITY_AND_NAME","data":"NOTHING"}}}]}""");
        assertThat(ask("GET tpi/profiles?name=J%C3%B6rg+%227%22").ok().at("/items/0/party"))
                .isEqualTo("901-1-1001");
        assertThat(ask("GET tpi/names?name=RG").ok().text()).isEqualTo("{\"items\":[\"901-1-1001\"]}");
        ask("DELETE tpi/names/1001").ok();
        ask("GET tpi/profiles?name=J%C3%B6rg+%227%22").problem(404, "UNKNOWN_NAME");
    }

    @Test
    void theStatusSaysWhetherAllSomeOrNoPartiesFailed() {
        Answer some = ask("PUT tpi/names/1001,3000 {'name':'Anna'}");
        assertThat(some.status()).isEqualTo(207);
        assertThat(List.of(some.at("/results/0/result/name"), some.at("/results/1/failure")))
                .containsExactly("Anna", "UNKNOWN_IDENTITY");
        ask("PUT tpi/names/3000 {'name':'Anna'}").problem(404, "UNKNOWN_IDENTITY");
        ask("PUT tpi/names/2001,3000 {'name':'Anna'}").problem(422, "SEVERAL_CAUSES");
        ask("GET tpi/profiles/0..16000000").problem(400, "RANGE_NOT_SUPPORTED");
        ask(issue("other", 9002), "PUT tpi/names/1001 {'name':'Eve'}").problem(403, "NOT_AUTHORIZED");
        rig.license("tpi", false);
        ask("GET tpi/profiles/1001").problem(403, "NOT_LICENSED");
    }

    @Test
    void aBadRequestNamesItsCause() {
        Map<String, String> causes = Map.of(
                "PUT tpi/names/1001 {'name':", "not valid JSON at line 1",
                "PUT tpi/names/1001 {'name':'a','name':'b'}", "Duplicate field",
                "PUT tpi/names/1001 {'nmae':'Anna'}", "no field \"nmae\" here; there are: name",
                "PUT tpi/names/1001", "name is missing",
                "PUT tpi/names/1001 {'name':[]}", "name: must be a string, not this array",
                "PUT tpi/names/x {'name':'Anna'}", "ids: ",
                "PUT dl/watches/1001 {'traffic':['VIDEO']}", "traffic: item 1: must be one of SPEECH, DATA",
                "PUT dl/watches/1001 {'delaySeconds':300}", "must be 0 to 255",
                "POST dl/calls/x/leave", "call: must be a whole number",
                "DELETE dl/watches/1001?moniter=9002", "no query parameter \"moniter\"");
        causes.forEach(
                (line, cause) -> assertThat(ask(line).problem(400, "INVALID")).contains(cause));
        ask("PUT tpi/names/1001 " + "[".repeat(5_000)).problem(400, "INVALID");
        ask("GET tpi/profiles?name=%ff").problem(400, "INVALID");
        ask("GET tpi/nothing").problem(404, "NO_SUCH_ROUTE");
        ask("GET ").problem(404, "NO_SUCH_ROUTE");
        assertThat(ask("POST tpi/names/1001").header("Allow")).isEqualTo("DELETE, PUT");
        ask("GET tpi/" + "x".repeat(20_000)).problem(414, "INVALID");
    }

    @Test
    void asTakesEachFormOfArea() {
        install(new As(rig.core(), rig.lab().sites(), Configs.of(AsConfig.class, Map.of())));
        String berlin = "{'type':'Feature','properties':{'name':'A/B, C'},'geometry':{'type':'Polygon',"
                + "'coordinates':[[[13.3,52.5],[13.5,52.5],[13.5,52.6],[13.3,52.6],[13.3,52.5]]]}}";
        assertThat(ask("POST as/areas {'geoJson':" + berlin + "}")
                        .ok()
                        .json()
                        .get("sitesByName")
                        .toString())
                .isEqualTo("{\"A/B, C\":1}");
        assertThat(ask("GET as/areas?names=A/B,+C").ok().at("/features/0/properties/name"))
                .isEqualTo("A/B, C");
        for (String area : List.of(
                "{'named':{'name':'A/B, C'}}",
                "{'implicit':'HOME_NETWORK'}",
                "{'circle':{'centre':{'latitude':52.52,'longitude':13.4},'metres':500}}",
                "{'siteList':{'sites':[{'number':1},{'number':3}]}}")) {
            ask("PUT as/definitions/9001,1001/4 {'area':" + area + "}").ok();
            assertThat(ask("GET as/definitions/9001?numbers=4,5")
                            .json()
                            .at("/results/0/result/definitions/4/area")
                            .toString())
                    .isEqualTo(area.replace('\'', '"'));
        }
        assertThat(ask("POST as/invocations {'called':2001,'number':4}")
                        .ok()
                        .json()
                        .get("sites")
                        .toString())
                .isEqualTo("[1,3]");
        ask("POST as/assignments/1001 {'numbers':[4]}").ok();
        assertThat(ask("GET as/radios/1001/assignments").ok().at("/items/0/number"))
                .isEqualTo("4");
        ask("DELETE as/definitions/9001/4").ok();
        assertThat(ask("DELETE as/areas?name=A/B,+C").status()).isEqualTo(204);
        assertThat(ask("PUT as/definitions/9001/4 {'area':{}}").problem(400, "INVALID"))
                .contains("one of circle, implicit");
    }

    @Test
    void alListensAndEnds() {
        install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of())));
        ask(issue("other", 9002), "POST al/users/1001/call").problem(403, "NOT_AUTHORIZED");
        assertThat(ask("POST al/users/1001/call").ok().at("/result")).isEqualTo("ACCEPTED");
        assertThat(ask("POST al/users/1001/call/listeners {'second':'9002'}")
                        .ok()
                        .at("/result"))
                .isEqualTo("ACCEPTED");
        assertThat(ask("GET al/users/1001").ok().at("/results/0/result")).isEqualTo("INVOKED");
        ask("DELETE al/users/1001/call").ok();
        rig.lab().settle();
        assertThat(ask("GET al/users/1001").ok().at("/results/0/result")).isEqualTo("NOT_INVOKED");
        assertThat(ask(issue("radio", 1002), "POST al/requests {'listener':'9001'}")
                        .ok()
                        .at("/result"))
                .isEqualTo("ACCEPTED");
    }

    @Test
    void dlActsOnACall() {
        ask("PUT dl/watches/1001 {'joining':'ON_ACCEPTING'}").ok();
        assertThat(ask("GET dl/watches/1001").at("/results/0/result/activation/watch/joining"))
                .isEqualTo("ON_ACCEPTING");
        rig.call(1001, 1002);
        String call = "POST dl/calls/" + ask("GET dl/calls").at("/items/0/call/id");
        ask(call + "/intrude").problem(422, "NOT_MONITORING");
        ask(call + "/answer {'answer':'accept'}").ok();
        assertThat(ask("GET dl/calls").at("/items/0/hearing")).isEqualTo("true");
        List.of("/leave", "/monitor", "/intrude", "/clear")
                .forEach(verb -> rig.observe(() -> ask(call + verb).ok()));
        ask(call + "/release").problem(404, "NO_SUCH_CALL");
    }

    @Test
    void aVendorsServiceAppearsWhenItIsDeployedAndItsChangesNameTheToken() {
        ask("PUT curfew/users/1001 {'imposed':true}").problem(404, "NO_SUCH_ROUTE");
        assertThat(ask("GET openapi.json").text()).doesNotContain("curfew");
        Curfew curfew = install(new Curfew(rig.core()));
        rig.grant(9001, new Permission("curfew.manage"), "all");

        assertThat(ask("GET openapi.json")
                        .at("/components/schemas/PutCurfewUsersByUserRequest/properties/imposed/type"))
                .isEqualTo("boolean");
        assertThat(ask("PUT curfew/users/1001 {'imposed':true}").status()).isEqualTo(204);
        assertThat(rig.call(1001, 1002).typesBy(1002)).isEmpty();
        assertThat(rig.audit())
                .anyMatch(event -> event.detail().contains("PUT curfew/users/{user}")
                        && event.detail().endsWith("by token:desk"));

        api.remove(SupplementaryService.class, curfew);
        rig.stopForGood(curfew);
        ask("PUT curfew/users/1001 {'imposed':false}").problem(404, "NO_SUCH_ROUTE");
    }

    @Test
    void aRouteThatCannotBeServedIsLeftOutAndShownInHealth() {
        install(new SupplementaryService() {
            @Override
            public Descriptor descriptor() {
                return Descriptor.proprietary("odd", SsType.of(50), 1);
            }

            @Override
            public List<Route<?, ?>> routes() {
                return List.of(
                        Route.of("POST odd/thread", "", Odd.class, Void.class, (user, odd) -> completedFuture(null)),
                        Route.of("GET tpi/taken", "", Problem.class, Void.class, (user, odd) -> completedFuture(null)),
                        Route.of("GET odd/faulty", "", Empty.class, Void.class, (user, none) -> {
                            throw new IllegalStateException("1001 is listened to");
                        }));
            }
        });
        assertThat(api.problems())
                .extracting(Problem::cause)
                .containsExactly(
                        "the route POST odd/thread is left out: java.lang.Thread has no JSON form",
                        "the route GET tpi/taken is left out: it does not begin with odd");
        assertThat(ask("GET odd/faulty").problem(500, "FAILED")).doesNotContain("1001");
    }

    @Test
    void aListComesInPages() {
        ask("PUT tpi/names/1001..1005 {'name':'Unit'}").ok();
        Answer first = ask("GET tpi/profiles?name=Unit&limit=3");
        Answer last = ask("GET tpi/profiles?name=Unit&limit=3&cursor=" + first.at("/next"));
        assertThat(first.json().findValuesAsText("party")).containsExactly("901-1-1001", "901-1-1002", "901-1-1003");
        assertThat(last.json().findValuesAsText("party")).containsExactly("901-1-1004", "901-1-1005");
        assertThat(last.json().has("next")).isFalse();
        ask("GET tpi/profiles?name=Unit&limit=1001").problem(400, "INVALID");
    }
}
