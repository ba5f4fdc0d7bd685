package tetra.ss.minimal;

import java.util.Set;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.minimal.acme.Acme;
import tetra.ss.tck.Capability;
import tetra.ss.tck.Fleet;
import tetra.ss.tck.HostConformance;
import tetra.ss.tck.Receiver;
import tetra.ss.tck.SwitchDriver;

class AcmeConformanceTest extends HostConformance {
    @Override
    protected Set<Capability> capabilities() {
        return Set.of(Capability.FACILITY, Capability.CALLS);
    }

    @Override
    protected SwitchDriver start(Receiver radios) {
        Acme acme = new Acme();
        AcmeAdapter adapter = new AcmeAdapter(acme);
        acme.listen((ssi, pdu) -> radios.hear(Fleet.NETWORK.tsi(ssi), pdu));
        return new SwitchDriver() {
            @Override
            public Directory directory() {
                return adapter;
            }

            @Override
            public Downlink downlink() {
                return adapter;
            }

            @Override
            public void bind(SupplementaryServices core) {
                adapter.services = core;
            }

            @Override
            public void unbind(SupplementaryServices core) {
                adapter.services = null;
            }

            @Override
            public void uplink(Tsi radio, Bits pdu) {
                acme.receive(radio.ssi(), pdu);
            }

            @Override
            public void settle() {
                acme.settle();
            }

            @Override
            public void close() {
                acme.close();
            }
        };
    }
}
