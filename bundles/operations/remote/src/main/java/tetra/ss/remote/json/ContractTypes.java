package tetra.ss.remote.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.Type;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.remote.JsonDocument;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;

/** The contracts' own types, in the forms that operators know from the shell. */
final class ContractTypes {
    /** What a dispatcher needs of a {@link Call}. */
    record CallSummary(
            long id,
            Tsi caller,
            boolean callerRestricted,
            Tsi called,
            boolean groupCall,
            Traffic traffic,
            int priority,
            boolean emergency,
            Optional<Tsi> talker) {
        static CallSummary of(Call call) {
            return new CallSummary(
                    call.id(),
                    call.caller().identity(),
                    call.caller().isRestricted(),
                    call.called().identity(),
                    call.isGroupCall(),
                    Traffic.of(call.service()),
                    call.priority(),
                    call.isEmergency(),
                    call.talker().map(talker -> talker.party().identity()));
        }
    }

    /** A {@link Coverage}. */
    record CoveredSites(boolean limited, List<Integer> sites, Set<Tsi> exempt, Set<Mni> otherNetworks) {
        static CoveredSites of(Coverage coverage) {
            return new CoveredSites(
                    coverage.isLimited(),
                    coverage.sites().boxed().toList(),
                    coverage.exempt(),
                    coverage.otherNetworks());
        }
    }

    private ContractTypes() {}

    /** @param home gives the network that is meant where an identity names none */
    static void addTo(Map<Type, JsonType> known, Supplier<Mni> home) {
        text(known, Tsi.class, "An identity: 901-1-1001, or 1001 in this network", text -> Tsi.parse(text, home.get()));
        text(
                known,
                IdentityRange.class,
                "1001, 1001..1004 or all, each optionally after a network",
                text -> IdentityRange.parse(text, home.get()));
        text(known, Mni.class, "A network: 901-1", Mni::parse);
        text(known, Permission.class, "A permission: audit.read", Permission::new);
        text(known, Duration.class, "A length of time in ISO 8601: PT8H", Duration::parse);
        known.put(
                Instant.class,
                PlainType.text(
                        Instant.class,
                        Json.schema("string").put("format", "date-time"),
                        text -> OffsetDateTime.parse(text).toInstant(),
                        Instant::toString));
        known.put(
                MnemonicName.class,
                PlainType.text(
                        MnemonicName.class,
                        described("A name as radios show it; empty for none"),
                        MnemonicName::of,
                        name -> name.text().orElse("")));
        known.put(
                Ssi.class,
                new MappedType(
                        PlainType.int32(),
                        Optional.empty(),
                        number -> new Ssi((Integer) number),
                        ssi -> Optional.of(((Ssi) ssi).value())));
        known.put(JsonDocument.class, new DocumentType());
    }

    /** Returns the form of a class that is no record, and so can only be written. */
    static Optional<JsonType> view(Class<?> type, JsonTypes types) {
        if (type == Call.class) {
            return Optional.of(written(types.of(CallSummary.class), call -> CallSummary.of((Call) call)));
        }
        return type == Coverage.class
                ? Optional.of(written(types.of(CoveredSites.class), coverage -> CoveredSites.of((Coverage) coverage)))
                : Optional.empty();
    }

    private static JsonType written(JsonType view, Function<Object, Object> viewOf) {
        return new MappedType(
                view,
                Optional.empty(),
                read -> {
                    throw new IllegalArgumentException("cannot be sent in a request");
                },
                value -> Optional.of(viewOf.apply(value)));
    }

    private static <T> void text(Map<Type, JsonType> known, Class<T> type, String form, Function<String, T> parser) {
        known.put(type, PlainType.text(type, described(form), parser, Object::toString));
    }

    private static ObjectNode described(String form) {
        return Json.schema("string").put("description", form);
    }
}
