package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;

/** Fails when something that core keeps gains a field, until someone has decided how it is handed over. */
class HandedOverFieldsTest {
    private static final Party CALLER = new Party(
            id(1001), Party.Presentation.RESTRICTED, Optional.of(new ExternalNumber("112#")), Optional.of("Zoë"));

    /** Every field differs from {@link #PLAIN}'s. */
    private static final Call FULL = Call.builder(
                    1L << 40, CALLER, Party.of(id(2001)), BasicService.data(CommunicationType.GROUP))
            .airIdentifier(16_383)
            .duplex(Duplex.DUPLEX)
            .priority(7)
            .areaSelection(200)
            .mode(CallMode.LISTEN_TO_CALLER)
            .coverage(Coverage.ofSites(IntStream.of(3, 70_000))
                    .exempting(Set.of(id(1004)))
                    .extendingTo(Set.of(new Mni(901, 2))))
            .talker(new Talker(CALLER, Optional.of(DemandPriority.HIGH)))
            .diversions(List.of(new Diversion(CALLER, Diversion.Reason.NO_REPLY)))
            .options(Set.of(CallOption.values()))
            .build();

    private static final Call PLAIN = Call.builder(
                    1, Party.of(id(1002)), Party.of(id(1003)), BasicService.speech(CommunicationType.INDIVIDUAL))
            .build();

    @Test
    void theNextCoreHasEveryFieldOfACall() throws ReflectiveOperationException {
        assertEveryFieldDiffers(FULL, PLAIN);
        assertEveryFieldDiffers(FULL.caller(), PLAIN.caller());
        assertEveryFieldDiffers(FULL.coverage(), PLAIN.coverage());
        assertEveryFieldDiffers(FULL.talker().orElseThrow(), Talker.of(PLAIN.caller()));
        assertEveryFieldDiffers(FULL.diversions().get(0), new Diversion(PLAIN.caller(), Diversion.Reason.BUSY));
        Call otherArea =
                PLAIN.toBuilder().coverage(Coverage.ofSites(IntStream.of(3, 4))).build();
        try (Rig rig = new Rig()) {
            rig.install(new Probe("as", SsType.AS));
            Stream.of(FULL, otherArea)
                    .forEach(call -> await(rig.core().decide(CallEvent.of(CallEvent.Kind.GRANT, call))));

            rig.upgradeCore(() -> new Probe("as", SsType.AS));

            ServiceContext context = rig.core().contextOf("as");
            assertThat(Rig.<List<Call>>await(context.perform(
                            Rig.DISPATCHER, Action.OPERATION, () -> completedFuture(context.connectedCalls()))))
                    .usingRecursiveComparison()
                    .isEqualTo(List.of(FULL, otherArea));
        }
    }

    /** After the bar stand the fields that the next core works out again, or that hold code. */
    @ParameterizedTest
    @CsvSource(delimiter = ':', textBlock = """
            call.CallTable: calls early released | inOrder byIdentifier emergencies counters clock problems roughMillis
            call.CallTable$Entry: call licensed parting connected callerLeft lastEventMillis | awaitingOutcome listedUnder gone older newer
            listening.OpenSession: serial owner session heard watched lastStartRecord ending reported consent connectLimit | recorded
            listening.ConsentsGiven$Given: key service timer renewed grant sinceMillis | serial
            isi.Outbox$Sent: connection invoke interest timer failures taken settled | attempts ended turnEnded
            isi.ReceivedInvokes$Operation: invoke forgetAt followsPrevious state refusalOfRest |
            """)
    void eachFieldIsHandedOverOrKnownNotToBe(String type, String fields) throws ClassNotFoundException {
        assertThat(fieldsOf(Class.forName("tetra.ss.core." + type)))
                .extracting(Field::getName)
                .as("save and restore a new field of %s, and then name it here", type)
                .containsExactlyInAnyOrder(fields.split("[ |]+"));
    }

    private static void assertEveryFieldDiffers(Object full, Object plain) throws ReflectiveOperationException {
        for (Field field : fieldsOf(full.getClass())) {
            field.setAccessible(true);
            assertThat(field.get(full))
                    .as("set %s in FULL, and hand it over in CallFormat", field)
                    .isNotEqualTo(field.get(plain));
        }
    }

    private static List<Field> fieldsOf(Class<?> type) {
        return Stream.of(type.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
                .toList();
    }
}
