package tetra.ss.tpi;

import static tetra.ss.codec.text.MnemonicName.NONE;
import static tetra.ss.tpi.api.TalkingPartyIdentification.MANAGE;
import static tetra.ss.tpi.pdu.TpiLayouts.ACTIVATE;
import static tetra.ss.tpi.pdu.TpiLayouts.ACTIVATE_ACK;
import static tetra.ss.tpi.pdu.TpiLayouts.DEFINE;
import static tetra.ss.tpi.pdu.TpiLayouts.DEFINE_ACK;
import static tetra.ss.tpi.pdu.TpiLayouts.INTERROGATE;
import static tetra.ss.tpi.pdu.TpiLayouts.INTERROGATE_ACK;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.Ack;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.Results;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.pdu.TpiElements;
import tetra.ss.tpi.pdu.TpiLayouts.Activate;
import tetra.ss.tpi.pdu.TpiLayouts.Answer;
import tetra.ss.tpi.pdu.TpiLayouts.Naming;
import tetra.ss.tpi.pdu.Verdict;

/** Activation, definition and interrogation (5.4.7), by PDU, Java call, shell command and CSV file. */
final class Management implements Results<Result> {
    record Name(MnemonicName name) {}

    final Operation<ActivationRequest, Result> activate;
    final Operation<List<MnemonicName>, Result> define;
    final Operation<Empty, Result> interrogate;
    final PartyRules<Empty, Result> reading;

    private final Directory directory;

    Management(Kit kit, Profiles profiles) {
        ServiceContext context = kit.context();
        directory = context.directory();
        // It fails only where nothing that was asked for can be set; otherwise the state shows what was (table 26).
        PartyRules<ActivationRequest, Result> activating = new PartyRules<>(context, this, MANAGE, profiles::of);
        activating.subscribed(SsType.TPI, Management::isAbout);
        activating.changing((party, request) -> profiles.activating(party, request, (old, wanted) -> true));
        PartyRules<MnemonicName, Result> naming = new PartyRules<>(context, this, MANAGE, profiles::of);
        naming.checking(this::checkName).changing((user, name) -> List.of(profiles.naming(user, name)));
        reading = new PartyRules<>(context, this, MANAGE, profiles::of);
        reading.orOwn((user, party) -> party.equals(user) || directory.isMember(user, party));

        activate = kit.operation(Action.ACTIVATION, this, activating)
                .pdu(ACTIVATE, Activate::parties, Activate::request, ack(ACTIVATE_ACK, profile -> Empty.VALUE))
                .route("PUT activations/{ids}", "Sets what is told of talkers", ActivationRequest.class, Result.class)
                .command(
                        "activate IDS [speech] [data] [name] [priority] [identity]",
                        "all of them by default",
                        Management::activation)
                .command(
                        "deactivate IDS [speech] [data]",
                        "",
                        words -> request(words.options("speech", "data"), Delivery.NOTHING));

        define = kit.operation(Action.DEFINITION, this, oneEach(naming))
                .route("PUT names/{ids}", "Sets a name", Name.class, it -> List.of(it.name()), Result.class)
                .route("DELETE names/{ids}", "Deletes a name", Empty.class, it -> List.of(NONE), Result.class)
                .command(
                        "define IDS \"NAME\"",
                        "an empty name deletes it",
                        words -> List.of(MnemonicName.of(words.next())));
        Ack<Address, Result, Verdict, ?> defined = ack(DEFINE_ACK, profile -> Empty.VALUE);
        kit.accept(DEFINE, Action.DEFINITION)
                .serving((sender, pdu) -> define.serve(sender, pdu.map(Naming::party), namesIn(sender, pdu), defined))
                .refusing(define.refuser(DEFINE, MnemonicName::read, defined));

        interrogate = kit.operation(Action.INTERROGATION, this, reading)
                .pdu(INTERROGATE, pdu -> pdu, pdu -> Empty.VALUE, ack(INTERROGATE_ACK, Result.Profile::name))
                .route("GET profiles/{ids}", "Reads names and activations", Empty.class, Result.class)
                .command("interrogate IDS", "", words -> Empty.VALUE);

        kit.csv(new NameRows(profiles), Action.DEFINITION, naming, reading);
        kit.csv(new ActivationRows(profiles), Action.ACTIVATION, activating, reading);
    }

    @Override
    public Result failure(FailureCause cause) {
        return TpiElements.GENERIC_CAUSES.get(cause.code());
    }

    @Override
    public boolean isFailure(Result result) {
        return result instanceof Result.Failure;
    }

    @Override
    public String describe(Shell shell, Result result) {
        if (!(result instanceof Result.Profile profile)) {
            return shell.words((Result.Failure) result);
        }
        Function<Delivery, String> words = set -> set.isActivated() ? "with " + shell.words(set) : "off";
        return (profile.name().isEmpty() ? "no name" : profile.name())
                + "; speech " + profile.state().speech().map(words).orElse("not subscribed")
                + "; data " + profile.state().data().map(words).orElse("not subscribed");
    }

    static Optional<Result> flawOf(MnemonicName name) {
        return name.flaw().map(flaw -> switch (flaw) {
            case UNSUPPORTED_SCHEME -> Result.Failure.SCHEME_NOT_SUPPORTED;
            case TOO_LONG -> Result.Failure.NAME_TOO_LONG;
            case MALFORMED -> Result.Failure.INVALID_CONTENTS;
        });
    }

    /** @param found gives what the ACK lists for each success */
    static <E, F> Ack<E, Result, Verdict, ?> ack(Pdu<Answer<E, F>> pdu, Function<Result.Profile, F> found) {
        return new Ack<>(pdu, Verdict::of, part -> {
            List<Result> successes = part.verdict().isAccepted() ? part.results() : List.of();
            List<F> listed = successes.stream()
                    .map(each -> found.apply((Result.Profile) each))
                    .toList();
            return new Answer<>(part.listed(), part.mask(), listed, part.verdict());
        });
    }

    /** Table 27 note 2 counts a group's identity here as invalid contents. */
    private Optional<Result> checkName(Tsi user, MnemonicName name) {
        return directory.kindOf(user) == Directory.Kind.GROUP
                ? Optional.of(Result.Failure.INVALID_CONTENTS)
                : flawOf(name);
    }

    /** Each bound of a range comes with a name. Only if they agree is it clear what those between should get. */
    private List<MnemonicName> namesIn(Requester sender, Repeated<Naming> entries) {
        Stream<MnemonicName> names = entries.elements().stream()
                .filter(entry -> !(entry.party() instanceof ShortNumber number)
                        || directory
                                .shortNumber(sender.identity(), number.value())
                                .isPresent())
                .map(entry -> entry.name().isEmpty() ? NONE : entry.name());
        List<MnemonicName> given = (entries.isRange() ? names.distinct() : names).toList();
        if (entries.isRange() && given.size() > 1) {
            throw new RefusedException(Refusal.RANGE_NOT_SUPPORTED, "the bounds of a range have different names");
        }
        return given;
    }

    /** Takes a name for each user, or one for all. */
    private static Operation.Body<List<MnemonicName>, Result> oneEach(PartyRules<MnemonicName, Result> naming) {
        return (user, users, names) -> {
            if (names.size() != 1 && names.size() != users.size()) {
                throw new RefusedException(Refusal.INVALID, names.size() + " names for " + users.size() + " users");
            }
            return names.size() == 1 ? naming.run(user, users, names.get(0)) : naming.runEach(user, users, names);
        };
    }

    private static boolean isAbout(ActivationRequest request, Traffic traffic) {
        return request.of(traffic).isPresent()
                || (request.speech().isEmpty() && request.data().isEmpty());
    }

    private static ActivationRequest activation(Words words) {
        Set<String> given = words.options("speech", "data", "name", "priority", "identity");
        boolean all = Collections.disjoint(given, Set.of("name", "priority", "identity"));
        return request(given, Delivery.activated(all || given.contains("name"), all || given.contains("priority")));
    }

    private static ActivationRequest request(Set<String> given, Delivery delivery) {
        return new ActivationRequest(
                Optional.of(delivery).filter(half -> given.contains("speech") || !given.contains("data")),
                Optional.of(delivery).filter(half -> given.contains("data") || !given.contains("speech")));
    }
}
