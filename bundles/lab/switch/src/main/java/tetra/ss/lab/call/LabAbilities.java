package tetra.ss.lab.call;

import java.util.Optional;
import tetra.ss.api.host.CallHolding;
import tetra.ss.api.host.CallJoining;
import tetra.ss.api.host.CallPreemption;
import tetra.ss.api.host.CallRouting;
import tetra.ss.api.host.ConfirmedDownlink;
import tetra.ss.api.host.GroupControl;
import tetra.ss.api.host.HostAbilities;

/** The lab's switch has every optional ability. */
final class LabAbilities implements HostAbilities {
    private final CallCommands calls;
    private final GroupControl groups;
    private final ConfirmedDownlink downlink;

    LabAbilities(CallCommands calls, GroupControl groups, ConfirmedDownlink downlink) {
        this.calls = calls;
        this.groups = groups;
        this.downlink = downlink;
    }

    @Override
    public Optional<CallRouting> routing() {
        return Optional.of(calls);
    }

    @Override
    public Optional<CallHolding> holding() {
        return Optional.of(calls);
    }

    @Override
    public Optional<CallPreemption> preemption() {
        return Optional.of(calls);
    }

    @Override
    public Optional<CallJoining> joining() {
        return Optional.of(calls);
    }

    @Override
    public Optional<GroupControl> groups() {
        return Optional.of(groups);
    }

    @Override
    public Optional<ConfirmedDownlink> delivery() {
        return Optional.of(downlink);
    }

    @Override
    public boolean routesShortMessages() {
        return true;
    }

    @Override
    public boolean reportsFreeUsers() {
        return true;
    }

    @Override
    public boolean presentsPerRecipient() {
        return true;
    }
}
