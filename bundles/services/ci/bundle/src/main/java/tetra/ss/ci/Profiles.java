package tetra.ss.ci;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.StateFormats;
import tetra.ss.ci.api.CallIdentification;
import tetra.ss.ci.api.Definition;
import tetra.ss.ci.api.Restriction;
import tetra.ss.ci.api.Result;
import tetra.ss.ci.api.Result.Profile;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.Kit;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/** The stored profiles, and who may change and read them. A party with the basic profile has no row. */
@StateFormats(owner = "ci", reads = 1, writes = 1)
final class Profiles {
    static final String TABLE = "profiles";

    private static final Element<Restriction> MODE =
            codes("mode", 2, Restriction.OFF, Restriction.DEFAULT, Restriction.PERMANENT);
    private static final Element<Boolean> FLAG = flag("option");
    private static final Format<Profile> FORMAT = Format.of(
            1,
            Element.<Profile>of(
                    "profile",
                    f -> new Profile(
                            f.type1(MODE, Profile::clir),
                            f.type1(MODE, Profile::colr),
                            f.type1(FLAG, Profile::clip),
                            f.type1(FLAG, Profile::colp),
                            f.type1(FLAG, Profile::overridesClir),
                            f.type1(FLAG, Profile::overridesColr))));

    private final ServiceContext context;
    private final Directory directory;
    private final StoredTable<Profile> table;

    Profiles(Kit kit) {
        context = kit.context();
        directory = context.directory();
        table = kit.migrating(TABLE, FORMAT).shown(Setting::describe);
    }

    Profile of(Tsi party) {
        return table.get(party).orElse(Profile.BASIC);
    }

    Stream<Tsi> parties() {
        return table.parties();
    }

    /** A visitor's profile has come from their home, which has checked. */
    boolean subscribes(Tsi party, Call call) {
        return !party.mni().equals(directory.network())
                || directory.subscribes(party, SsType.CI, call.service().isSpeech() ? Traffic.SPEECH : Traffic.DATA);
    }

    Change set(Tsi party, Profile profile) {
        return table.set(party, Optional.of(profile).filter(row -> !row.equals(Profile.BASIC)));
    }

    /** Returns the changes that a definition makes. They fail if another change of the row comes first. */
    List<Change> changes(Tsi party, Definition definition) {
        Optional<byte[]> stored = table.raw().get(party.packed());
        Profile before = stored.map(row -> FORMAT.read(table.name(), row)).orElse(Profile.BASIC);
        Profile after = definition.applyTo(before);
        return after.equals(before)
                ? List.of()
                : List.of(table.raw().expect(party.packed(), stored), set(party, after));
    }

    CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Definition definition) {
        Set<Tsi> seen = new HashSet<>();
        return defining()
                .changing((party, asked) -> seen.add(party) ? changes(party, asked) : List.of())
                .run(user, parties, definition);
    }

    PartyRules<Definition, Result> defining() {
        return new PartyRules<Definition, Result>(context, CiResults.INSTANCE, CallIdentification.MANAGE, this::of)
                .checking((party, asked) -> flawOf(party, asked.applyTo(Profile.BASIC)));
    }

    PartyRules<Empty, Result> reading() {
        return new PartyRules<Empty, Result>(context, CiResults.INSTANCE, CallIdentification.MANAGE, this::of)
                .orOwn(Tsi::equals);
    }

    /** A return to the basic profile is always allowed. */
    private Optional<Result> flawOf(Tsi party, Profile asked) {
        boolean onlyForUsers =
                asked.clir() != Restriction.OFF || asked.colp() || asked.overridesClir() || asked.overridesColr();
        if (onlyForUsers && directory.kindOf(party) == Directory.Kind.GROUP) {
            return Optional.of(Result.Failure.NOT_FOR_GROUPS);
        }
        boolean subscribed =
                Stream.of(Traffic.values()).anyMatch(traffic -> directory.subscribes(party, SsType.CI, traffic));
        return subscribed || asked.equals(Profile.BASIC)
                ? Optional.empty()
                : Optional.of(Result.Failure.NOT_SUBSCRIBED);
    }
}
