package tetra.ss.console.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameOriginTest {
    private final SameOrigin guard = new SameOrigin(List.of("localhost", "[::1]", "Switch.example"));

    @ParameterizedTest
    @CsvSource(textBlock = """
            # allowed, method, Host, Sec-Fetch-Site, Origin, Referer
            true,  GET,    localhost:8080,      ,            ,
            true,  GET,    [::1]:8080,          none,        ,
            true,  GET,    LOCALHOST:8080,      same-origin, ,                       http://localhost:8080/system/console
            true,  POST,   localhost:8080,      same-origin, http://localhost:8080,
            true,  POST,   switch.example,      same-origin, https://switch.example,
            false, GET,    ,                    ,            ,
            false, GET,    rebound.example:8080, same-origin, ,
            false, GET,    localhost.example,   ,            ,
            false, GET,    localhost:80@example, ,           ,
            false, GET,    localhost:8080,      cross-site,  ,
            false, GET,    localhost:8080,      same-site,   ,
            false, GET,    localhost:8080,      ,            http://localhost:8081,
            false, GET,    localhost:8080,      ,            ,                       http://localhost:8080.example/
            false, POST,   localhost:8080,      ,            null,
            false, POST,   localhost:8080,      ,            ,
            false, DELETE, localhost:8080,      same-origin, ,
            """)
    void onlyTheConsolesOwnRequestsPass(
            boolean allowed, String method, String host, String site, String origin, String referer) {
        Map<String, String> headers = new HashMap<>();
        headers.put("Host", host);
        headers.put("Sec-Fetch-Site", site);
        headers.put("Origin", origin);
        headers.put("Referer", referer);

        assertThat(guard.objection(method, headers::get).isEmpty()).isEqualTo(allowed);
    }
}
