package tetra.ss.ci;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.ci.api.Definition.NONE;
import static tetra.ss.ci.api.Restriction.PERMANENT;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.ssi;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.ci.api.Restriction;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DownlinkExtras;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

/** CLIP and CLIR: clause 4. */
class CallingLineTest extends CiScenario {
    private static final String INFORM2 = bits(CI, "00110 0");
    private static final String INFORM3 = bits(CI, "00111 0");

    @ParameterizedTest
    @CsvSource({
        "OFF, 00, true",
        "OFF, 10, true",
        "OFF, 11, false",
        "DEFAULT, 00, false",
        "DEFAULT, 10, true",
        "DEFAULT, 11, false",
        "PERMANENT, 00, false",
        "PERMANENT, 10, false",
        "PERMANENT, 11, false"
    })
    void theModeAndTheControlOfUSetupDecide(Restriction mode, String control, boolean named) {
        define(1001, NONE.withClir(mode));

        DSetup setup = rig.uplink(1001, "00111 0000 0 0 00000000 0 0000", control, ssi(1002), "0")
                .one(1002, DSetup.class);

        assertThat(setup.callingParty().isPresent()).isEqualTo(named);
        assertThat(setup.notification().map(Notification::code))
                .isEqualTo(named || mode == Restriction.OFF ? Optional.empty() : Optional.of(8));
    }

    @Test
    void withNothingDefinedEveryBitIsAsWithoutTheService() {
        try (Rig bare = new Rig("user 8000 site 1 console gateway")) {
            assertThat(play(rig)).isNotEmpty().isEqualTo(play(bare));
        }
    }

    @Test
    void theSwitchsOwnFlagHidesWhateverTheProfileSaysAndIsNotifiedOnlyIfAsked() {
        rig.radio(1001).restrictIdentity(true);
        define(1001, NONE.withClir(Restriction.OFF).withColp(true));
        ci = rig.update(ci, () -> newCi(Map.of("notifyEveryRestriction", true)));

        DSetup setup = rig.call(1001, 1002).one(1002, DSetup.class);

        assertThat(setup.callingParty()).isEmpty();
        assertThat(setup.notification()).contains(Notification.of(8));
    }

    @Test
    void withoutClipThereIsNoIdentityAndNoNotification() {
        define(1002, NONE.withClip(false).withOverridesClir(true));
        define(2001, NONE.withClip(false));

        for (Setup call : List.of(Setup.to(1002), Setup.to(1002).clir(), Setup.to(2001))) {
            DSetup setup = rig.call(1001, call).one(1002, DSetup.class);
            assertThat(setup.callingParty()).isEmpty();
            assertThat(setup.notification()).isEmpty();
            rig.hangUp(1001);
        }
    }

    @Test
    void anOverrideNamesTheCallerAndBothAreTold() {
        define(1001, NONE.withClir(PERMANENT));
        define(1002, NONE.withOverridesClir(true));

        Hearing heard = rig.call(1001, 1002);

        assertThat(heard.one(1002, DSetup.class).callingParty()).contains(new Ssi(1001));
        assertThat(heard.one(1002, DSetup.class).notification()).contains(Notification.of(9));
        assertThat(heard.ssBy(1002)).containsExactly(INFORM3);
        assertThat(heard.ssBy(1001)).containsExactly(INFORM2);
    }

    @Test
    void aGroupCallHasNoOverrideEvenForALateEntrant() {
        define(1001, NONE.withClir(PERMANENT));
        define(1002, NONE.withOverridesClir(true));
        rig.power(1002, false);

        assertThat(rig.call(1001, 2001).one(1003, DSetup.class).callingParty()).isEmpty();
        DSetup late = rig.power(1002, true).one(1002, DSetup.class);
        assertThat(late.callingParty()).isEmpty();
        assertThat(late.notification()).contains(Notification.of(8));
    }

    @Test
    void aSwitchWithoutPresentationStillRestrictsAndNobodyIsToldOfAnOverride() {
        rig.offer(HostAbilities.NONE);
        define(1001, NONE.withClir(PERMANENT));
        define(1002, NONE.withOverridesClir(true));

        Hearing heard = rig.call(1001, 1002);

        assertThat(heard.one(1002, DSetup.class).callingParty()).isEmpty();
        assertThat(heard.ssBy(1001)).isEmpty();
    }

    @Test
    void anExternalCallersNumberIsShownUnlessRestrictedAndItsParametersStayInTheNetwork() {
        Setup call = Setup.to(1002).number("+4930123").carrying(CI, "00101 0010 0011 0010 0");
        Hearing heard = rig.call(8000, call);
        assertThat(heard.one(1002, DSetup.class).extras())
                .isEqualTo(DownlinkExtras.NONE.with(new ExternalNumber("+4930123")));
        assertThat(heard.ssBy(8000)).isEmpty();
        rig.hangUp(1002);

        assertThat(rig.call(8000, call.clir()).one(1002, DSetup.class).extras()).isEqualTo(DownlinkExtras.NONE);
    }

    @Test
    void aShortNumbersOptionsOverrideClirAndInvokeColp() {
        define(1001, NONE.withClir(PERMANENT));
        rig.install(new SupplementaryService() {
            @Override
            public Descriptor descriptor() {
                return Descriptor.of("sna", SsType.SNA).at(Place.OUTGOING_SNA);
            }

            @Override
            public Decision decideAt(Place place, CallEvent event) {
                return Decision.GO_ON.change(event.call().toBuilder()
                        .options(Set.of(CallOption.OVERRIDE_CLIR, CallOption.INVOKE_COLP))
                        .build());
            }
        });

        Hearing heard = rig.call(1001, 1002);

        assertThat(heard.one(1002, DSetup.class).callingParty()).contains(new Ssi(1001));
        assertThat(heard.ssBy(1001)).containsExactly(INFORM2, bits(CI, "01000 1 1", ssi(1002), "0 0"));
    }

    private static List<String> play(Rig on) {
        on.radio(1003).restrictIdentity(true);
        List<String> all = new ArrayList<>();
        for (int caller : new int[] {1001, 1003}) {
            for (Setup call : List.of(
                    Setup.to(1002).hook(),
                    Setup.to(1002).clir(),
                    Setup.to(2001),
                    Setup.to(8000).number("12").duplex())) {
                for (Hearing heard : List.of(
                        on.call(caller, call),
                        on.cease(caller),
                        on.talk(1002, DemandPriority.LOW),
                        on.hangUp(caller))) {
                    heard.radios().stream().sorted().forEach(radio -> all.add(radio + " " + heard.bitsBy(radio)));
                }
            }
        }
        return all;
    }
}
