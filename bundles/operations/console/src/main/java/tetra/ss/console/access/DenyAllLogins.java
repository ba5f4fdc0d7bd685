package tetra.ss.console.access;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import org.apache.felix.webconsole.spi.SecurityProvider;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;

/** Lets nobody in. It takes the place of Felix's default login in a framework that has not turned that off. */
final class DenyAllLogins implements SecurityProvider {
    /** Just above Felix's own login, so that a host's own provider still decides for its Web Console. */
    static final Map<String, Object> PROPERTIES = Map.of(Constants.SERVICE_RANKING, Integer.MIN_VALUE + 1);

    @Override
    public @Nullable Object authenticate(HttpServletRequest request, HttpServletResponse response) {
        LoginCheck.answer(
                response,
                HttpServletResponse.SC_SERVICE_UNAVAILABLE,
                "The console is off. Give the framework the lines of console/framework.properties, and restart it.");
        return null;
    }

    @Override
    public boolean authorize(Object user, String role) {
        return false;
    }

    @Override
    public void logout(HttpServletRequest request, HttpServletResponse response) {
        // Nobody has logged in.
    }
}
