package tetra.ss.store.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class CommitterTest {
    @Test
    void anErrorLeavesTheOutcomeOpenAndTheThreadAlive() {
        AtomicBoolean first = new AtomicBoolean(true);
        try (Committer committer = writingBy(() -> {
            if (first.getAndSet(false)) {
                throw new StackOverflowError();
            }
        })) {
            assertThatThrownBy(submit(committer)::join).hasMessageContaining("may or may not have been made");
            assertThat(submit(committer)).succeedsWithin(Duration.ofMinutes(1));
        }
    }

    @Test
    void aWriteThatHangsIsNamed() {
        CompletableFuture<Void> begun = new CompletableFuture<>();
        CompletableFuture<Void> disk = new CompletableFuture<>();
        Committer committer = writingBy(() -> {
            begun.complete(null);
            disk.join();
        });
        try (committer) {
            assertThat(submit(committer)).isNotDone();
            begun.join();
            try {
                assertThat(committer.stuckFor(Duration.ofHours(1))).isEmpty();
                assertThat(committer.stuckFor(Duration.ZERO)).get().asString().contains("a write has not ended");
            } finally {
                disk.complete(null);
            }
        }
        assertThat(committer.stuckFor(Duration.ZERO)).isEmpty();
    }

    private static CompletableFuture<Void> submit(Committer committer) {
        return committer.submit(Commit.of(List.of())).toCompletableFuture();
    }

    private static Committer writingBy(Runnable write) {
        Predicate<Commit> none = commit -> false;
        return new Committer((Database) Proxy.newProxyInstance(
                Database.class.getClassLoader(), new Class<?>[] {Database.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("write")) {
                        write.run();
                    }
                    return none;
                }));
    }
}
