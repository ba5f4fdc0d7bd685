package tetra.ss.console.view;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** One request from the page: who asks, with which parameters, and what there is to ask. */
public final class PageRequest {
    private static final int MAX_WAIT_SECONDS = 20;

    private final Contracts contracts;
    private final String identity;
    private final Function<String, @Nullable String> parameters;
    private @Nullable Mni network;

    public PageRequest(Contracts contracts, String identity, Function<String, @Nullable String> parameters) {
        this.contracts = contracts;
        this.identity = identity;
        this.parameters = parameters;
    }

    Contracts contracts() {
        return contracts;
    }

    /** Returns a contract, or throws a {@link MissingProviderException} that names its provider in these words. */
    <T> T need(Class<T> contract, String provider) {
        return contracts.find(contract).orElseThrow(() -> new MissingProviderException(provider));
    }

    /** The contract that is asked checks this user's grants, each time. */
    Requester user() {
        return Requester.trusted(Tsi.parse(identity, network()));
    }

    Mni network() {
        if (network == null) {
            network = need(Directory.class, "The switch's adapter").network();
        }
        return network;
    }

    Optional<Tsi> identity(String parameter) {
        return text(parameter).map(this::parse);
    }

    Optional<Long> number(String parameter) {
        Optional<String> text = text(parameter);
        if (text.isPresent() && !text.get().matches("\\d{1,18}")) {
            throw new RefusedException(
                    Refusal.INVALID, parameter + " is a whole number, not " + Printable.excerpt(text.get()));
        }
        return text.map(Long::valueOf);
    }

    /** Writes an identity of this network as its SSI, and any other in full. */
    String show(Tsi party) {
        return party.mni().equals(network()) ? Integer.toString(party.ssi()) : party.toString();
    }

    String show(IdentityRange range) {
        String full = range.toString();
        return range.network().equals(network()) ? full.substring((network() + "-").length()) : full;
    }

    static <T> T await(CompletionStage<T> result) {
        try {
            return result.toCompletableFuture().get(MAX_WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (TimeoutException e) {
            throw new RefusedException(Refusal.FAILED, "no answer within " + MAX_WAIT_SECONDS + " s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RefusedException(Refusal.FAILED, "interrupted");
        }
    }

    private Tsi parse(String text) {
        try {
            return Tsi.parse(text, network());
        } catch (IllegalArgumentException e) {
            throw new RefusedException(
                    Refusal.INVALID, Printable.excerpt(text) + " is not an identity such as 1001 or 901-2-1101");
        }
    }

    Optional<String> text(String parameter) {
        return Optional.ofNullable(parameters.apply(parameter))
                .map(String::strip)
                .filter(text -> !text.isEmpty());
    }
}
