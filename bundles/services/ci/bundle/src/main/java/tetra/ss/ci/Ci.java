package tetra.ss.ci;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.host.Ability;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.ci.api.CallIdentification;
import tetra.ss.ci.api.Definition;
import tetra.ss.ci.api.Restriction;
import tetra.ss.ci.api.Result;
import tetra.ss.ci.api.Result.Profile;
import tetra.ss.ci.pdu.CiLayouts;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.KitService;
import tetra.ss.kit.Operation;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. */
@Component(
        service = {
            SupplementaryService.class,
            CallIdentification.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class
        },
        configurationPid = "tetra.ss.ci",
        immediate = true)
@Designate(ocd = CiConfig.class)
public final class Ci extends KitService implements CallIdentification {
    /** Table 10 has 13 or 14 bits, which a link may fill up to whole bytes. The provisional profile is far longer. */
    private static final int MAX_CLIR_PROFILE_BITS = 16;

    private static final Definition REMOVAL = Definition.of(Profile.BASIC);

    private final CheckedConfig<CiConfig> config;
    private final Profiles profiles;
    private final Operation<Definition, Result> define;
    private final Operation<Empty, Result> interrogate;

    @Activate
    public Ci(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(CiConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Ci(ServiceRuntime runtime, CiConfig config) {
        this(runtime, CheckedConfig.copyOf(CiConfig.class, config));
    }

    private Ci(ServiceRuntime runtime, CheckedConfig<CiConfig> config) {
        super(
                runtime,
                Descriptor.of("ci", SsType.CI)
                        .checking(MANAGE)
                        .using(Ability.PRESENTATION, "overriding CLIR, lifting it for one call, and turning CLIP off"));
        this.config = config;
        kit.provisionalPdus(() -> config.get().provisionalPdus());
        profiles = new Profiles(kit);
        new Presenter(kit, profiles, new Restrictor(kit, profiles), config::get);

        define = kit.<Definition, Result>operation(Action.DEFINITION, CiResults.INSTANCE, profiles::define)
                .route(
                        "PUT profiles/{ids}",
                        "Changes the parts of a profile that are given",
                        Definition.class,
                        Result.class)
                .route("DELETE profiles/{ids}", "Removes a profile", Empty.class, nothing -> REMOVAL, Result.class)
                .command("remove IDS", "returns them to a basic call's behaviour", words -> REMOVAL);
        for (Setting setting : Setting.values()) {
            define.command(
                    setting.command + " IDS " + setting.choices,
                    setting.help,
                    words -> setting.set(Definition.NONE, words.next()));
        }
        interrogate = kit.operation(Action.INTERROGATION, CiResults.INSTANCE, profiles.reading())
                .route("GET profiles/{ids}", "Reads profiles", Empty.class, Result.class)
                .command("interrogate IDS", "", words -> Empty.VALUE);
        kit.csv(new ProfileRows(profiles), Action.DEFINITION, profiles.defining(), profiles.reading());
    }

    @Modified
    void configure(Map<String, Object> properties) {
        config.update(properties);
    }

    @Deactivate
    void stop() {
        config.close();
    }

    @Override
    public CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Definition definition) {
        return define.call(user, parties, definition);
    }

    @Override
    public CompletionStage<List<Result>> remove(Requester user, List<Tsi> parties) {
        return define.call(user, parties, REMOVAL);
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties) {
        return interrogate.call(user, parties, Empty.VALUE);
    }

    /** The standard has four profiles and no way to tell them apart. So only CLIR's is sent, unless the whole may be. */
    @Override
    public Optional<Bits> exportProfile(Tsi user) {
        return super.exportProfile(user)
                .or(() -> Optional.of(profiles.of(user).clir())
                        .filter(mode -> mode != Restriction.OFF)
                        .map(CiLayouts.CLIR_PROFILE::encode));
    }

    @Override
    public CompletionStage<Optional<Bits>> adoptProfile(Tsi visitor, Optional<Bits> profile) {
        if (profile.isEmpty() || profile.get().length() > MAX_CLIR_PROFILE_BITS) {
            return super.adoptProfile(visitor, profile);
        }
        Restriction mode = CiLayouts.CLIR_PROFILE.decode(profile.get());
        return context.commit(List.of(
                        profiles.set(visitor, Definition.NONE.withClir(mode).applyTo(Profile.BASIC))))
                .thenApply(done -> Optional.of(CiLayouts.CLIR_PROFILE_ACK.encode(mode)));
    }
}
