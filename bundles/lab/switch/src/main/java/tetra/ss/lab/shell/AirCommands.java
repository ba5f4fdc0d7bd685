package tetra.ss.lab.shell;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.bits.Bits;
import tetra.ss.lab.Lab;
import tetra.ss.lab.LabConnection;
import tetra.ss.lab.radio.Heard;
import tetra.ss.lab.radio.Radio;

/** Commands that send raw PDUs, and look at what was heard. */
@Component(
        service = AirCommands.class,
        property = {
            "osgi.command.scope=lab",
            "osgi.command.function=uplink",
            "osgi.command.function=send",
            "osgi.command.function=heard",
            "osgi.command.function=settle",
            "osgi.command.function=dropped",
            Shell.USAGE
                    + "=lab:uplink SSI \"BITS\"; the radio sends a CMCE PDU. Prints down SSI BITS for each PDU heard",
            Shell.USAGE + "=lab:send SSI \"BITS\"; as lab:uplink, but prints what was heard in words",
            Shell.USAGE + "=lab:heard [bits]; what the radios have heard since the last lab command",
            Shell.USAGE + "=lab:settle; waits until the network is quiet",
            Shell.USAGE + "=lab:dropped; how many PDUs the switch found too damaged to answer"
        })
public final class AirCommands {
    private final Lab lab;
    private final Shell shell;
    private final Transcript transcript;

    @Activate
    public AirCommands(@Reference LabConnection connection, @Reference Shell shell, @Reference Transcript transcript) {
        lab = connection.lab();
        this.shell = shell;
        this.transcript = transcript;
    }

    public @Nullable String uplink(String radio, String bits) {
        return inBits(transmit(radio, bits));
    }

    public @Nullable String send(String radio, String bits) {
        return transcript.show(transmit(radio, bits));
    }

    public @Nullable String heard(String... words) {
        boolean raw = !shell.options(words, "bits").isEmpty();
        lab.settle();
        List<Heard> heard = lab.air().takeHeard();
        return raw ? inBits(heard) : transcript.show(heard);
    }

    public void settle() {
        lab.settle();
    }

    public long dropped() {
        return lab.switchboard().dropped();
    }

    private List<Heard> transmit(String radio, String bits) {
        Radio from = lab.radio(shell.identity(radio));
        Bits pdu = Bits.parse(bits);
        return lab.observe(() -> from.send(pdu));
    }

    private @Nullable String inBits(List<Heard> heard) {
        transcript.show(heard);
        return heard.isEmpty()
                ? null
                : heard.stream()
                        .map(one -> "down " + one.radio().ssi() + " " + one.bits())
                        .collect(joining("\n"));
    }
}
