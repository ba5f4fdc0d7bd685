package tetra.ss.dgna;

import java.util.Optional;
import tetra.ss.api.host.CommandResult;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dgna.api.Attachment;
import tetra.ss.dgna.api.Progress;

/**
 * How far one assignment has come in the switch and in the radio.
 *
 * @param generation that of the group in {@link Tables#created}
 * @param switchIsBehind whether the switch must still add the radio, if it is pending, or else remove it. This is stored
 *     before the command is given, so no crash leaves a member that the service does not know of.
 */
record Delivery(
        Tables.Assigned assigned, MnemonicName name, long generation, Progress progress, boolean switchIsBehind) {
    Tsi group() {
        return assigned.group();
    }

    /** Tells whether the radio is to be sent a PDU. */
    boolean isDue() {
        return !switchIsBehind && (awaitsAssignAck() || progress == Progress.DEASSIGNING);
    }

    /** Starts again if the assignment has changed. A new name alone concerns only the radio. */
    Delivery updatedTo(Delivery fresh) {
        if (!assigned.equals(fresh.assigned) || generation != fresh.generation || progress == Progress.DEASSIGNING) {
            return fresh;
        }
        boolean known = progress == Progress.ACKNOWLEDGED || progress == Progress.NOT_ATTACHED;
        return name.equals(fresh.name)
                ? this
                : new Delivery(
                        assigned, fresh.name, generation, known ? Progress.UNACKNOWLEDGED : progress, switchIsBehind);
    }

    Delivery deassigned() {
        return progress == Progress.DEASSIGNING ? this : at(Progress.DEASSIGNING, true);
    }

    /** Takes the switch's answer to the command that it was behind by. After a failure it stays behind. */
    Delivery afterCommand(CommandResult result) {
        if (progress != Progress.PENDING) {
            return at(progress, result != CommandResult.DONE && result != CommandResult.NOT_FOUND);
        }
        return switch (result) {
            // The switch lets any member attach, so one who may not is removed again.
            case DONE -> at(Progress.UNACKNOWLEDGED, assigned.attachment().mode() == Attachment.Mode.NOT_ALLOWED);
            case NOT_AUTHORIZED -> at(Progress.NOT_AUTHORIZED, true);
            default -> this;
        };
    }

    /**
     * Takes the radio's answer, where it is one to what was sent. No answer makes a radio a member.
     *
     * @param answer DEASSIGNING for a DEASSIGN ACK
     * @return empty if the radio has given the group up
     */
    Optional<Delivery> afterAnswer(Progress answer) {
        if (!isDue() || (answer == Progress.DEASSIGNING) == awaitsAssignAck()) {
            return Optional.of(this);
        }
        return switch (answer) {
            case DEASSIGNING -> Optional.empty();
            case NOT_ATTACHED ->
                Optional.of(at(assigned.attachment().mode().attaches() ? answer : Progress.ACKNOWLEDGED, false));
            case REFUSED, REFUSED_FOR_SECURITY, REFUSED_NO_ROOM -> Optional.of(at(answer, true));
            default -> Optional.of(at(answer, false));
        };
    }

    private boolean awaitsAssignAck() {
        return progress == Progress.UNACKNOWLEDGED || progress == Progress.NOT_AUTHENTICATED;
    }

    private Delivery at(Progress next, boolean behind) {
        return new Delivery(assigned, name, generation, next, behind);
    }
}
