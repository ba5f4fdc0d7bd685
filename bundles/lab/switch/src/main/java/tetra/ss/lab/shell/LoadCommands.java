package tetra.ss.lab.shell;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.bits.Bits;
import tetra.ss.lab.Lab;
import tetra.ss.lab.LabConnection;
import tetra.ss.lab.radio.Heard;
import tetra.ss.lab.radio.Radio;

/** Keeps a radio asking while other commands run. How often it has asked depends on the machine. */
@Component(
        service = LoadCommands.class,
        immediate = true,
        property = {
            "osgi.command.scope=lab",
            "osgi.command.function=load",
            "osgi.command.function=unload",
            Shell.USAGE + "=lab:load SSI \"BITS\"; the radio sends this PDU every millisecond, for up to a minute",
            Shell.USAGE
                    + "=lab:unload; stops lab:load, and fails unless each PDU got one answer, the same as the first. Use no lab command in between"
        })
public final class LoadCommands {
    private static final int MAX_PDUS = 60_000;

    private record Load(Radio radio, Bits answer, AtomicInteger sent, ScheduledFuture<?> sending) {}

    private final ScheduledExecutorService sender =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "tetra-ss lab load"));
    private final Lab lab;
    private final Shell shell;
    private @Nullable Load load;

    @Activate
    public LoadCommands(@Reference LabConnection connection, @Reference Shell shell) {
        lab = connection.lab();
        this.shell = shell;
    }

    public synchronized void load(String radio, String bits) {
        if (load != null) {
            throw new IllegalArgumentException("a load is running; end it with lab:unload");
        }
        Radio from = lab.air().radio(shell.identity(radio));
        Bits pdu = Bits.parse(bits);
        List<Heard> first = lab.observe(() -> from.send(pdu));
        if (first.size() != 1) {
            throw new IllegalArgumentException("a load needs a PDU with one answer, and this one had " + first.size());
        }
        AtomicInteger sent = new AtomicInteger();
        Runnable ask = () -> {
            if (sent.get() < MAX_PDUS) {
                from.send(pdu);
                sent.incrementAndGet();
            }
        };
        load = new Load(
                from, first.get(0).bits(), sent, sender.scheduleWithFixedDelay(ask, 0, 1, TimeUnit.MILLISECONDS));
    }

    public synchronized String unload() {
        Load ended = load;
        if (ended == null) {
            throw new IllegalArgumentException("no load is running");
        }
        load = null;
        ended.sending().cancel(false);
        CompletableFuture.runAsync(() -> {}, sender).join();
        lab.settle();
        List<Heard> heard = lab.air().takeHeard();
        long alike = heard.stream()
                .filter(one -> one.radio().equals(ended.radio().identity())
                        && one.bits().equals(ended.answer()))
                .count();
        String tally =
                ended.sent() + " sent, " + alike + " answered as before, " + (heard.size() - alike) + " other PDUs";
        if (alike != ended.sent().get() || alike != heard.size()) {
            throw new IllegalArgumentException(tally);
        }
        return tally;
    }

    @Deactivate
    void stop() {
        sender.shutdownNow();
    }
}
