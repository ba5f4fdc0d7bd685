package tetra.ss.core;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;

/** Finds peers that are configured but cannot be served, although their links may be up. Thread-safe. */
record IsiProblems(Monitor monitor, Entitlements licence, BooleanSupplier hasEntity) implements ProblemSource {
    @Override
    public List<Problem> problems() {
        String peers =
                monitor.peers().stream().map(peer -> peer.network().toString()).collect(joining(", "));
        List<Problem> found = new ArrayList<>();
        if (!peers.isEmpty() && !licence.allows("isi")) {
            found.add(Problem.warning(
                    "isi is not licensed, so no service works with the peer " + peers,
                    "Add a licence for isi with ss:licence add, or remove the peer from sip.peers"));
        }
        if (!peers.isEmpty() && !hasEntity.getAsBoolean()) {
            found.add(Problem.warning(
                    "there is no ANF-ISISS entity, so no service works with the peer " + peers,
                    "Install and start tetra.ss.isiss, or remove the peer from sip.peers"));
        }
        return found;
    }
}
