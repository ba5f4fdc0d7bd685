package tetra.ss.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.felix.hc.api.Result;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.osgi.framework.Bundle;
import org.osgi.framework.Version;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import org.osgi.service.component.runtime.dto.ReferenceDTO;
import org.osgi.service.component.runtime.dto.UnsatisfiedReferenceDTO;

class StartCheckTest {
    @ParameterizedTest
    @CsvSource({"org.osgi.service.component.AnyService, OK", "vendor.Needed, WARN", "tetra.ss.api.store.Store, CRITICAL"
    })
    void whatAComponentWaitsForDecidesItsHealth(String wanted, Result.Status expected) {
        ReferenceDTO reference = new ReferenceDTO();
        reference.name = "wanted";
        reference.interfaceName = wanted;
        ComponentDescriptionDTO component = new ComponentDescriptionDTO();
        component.serviceInterfaces = new String[0];
        component.references = new ReferenceDTO[] {reference};
        UnsatisfiedReferenceDTO unsatisfied = new UnsatisfiedReferenceDTO();
        unsatisfied.name = reference.name;
        ComponentConfigurationDTO state = new ComponentConfigurationDTO();
        state.unsatisfiedReferences = new UnsatisfiedReferenceDTO[] {unsatisfied};
        Findings findings = new Findings();

        new StartCheck(Stubs.answering(
                        ServiceComponentRuntime.class,
                        Map.of(
                                "getComponentDescriptionDTOs",
                                List.of(component),
                                "getComponentConfigurationDTOs",
                                List.of(state))))
                .examine(
                        Stubs.answering(
                                Bundle.class,
                                Map.of(
                                        "getBundleId",
                                        1L,
                                        "getState",
                                        Bundle.ACTIVE,
                                        "getVersion",
                                        Version.emptyVersion)),
                        findings);

        assertThat(findings.result().getStatus()).isEqualTo(expected);
    }
}
