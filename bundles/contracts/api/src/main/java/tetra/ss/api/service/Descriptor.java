package tetra.ss.api.service;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.call.Place;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Ability;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/**
 * What core needs to know of a service. Immutable. A name, SS type or manufacturer identifier that is not valid is an
 * {@link IllegalArgumentException}.
 */
public final class Descriptor {
    /** What sets a service apart from the usual. Later releases may add traits. */
    public enum Trait {
        /** A call that invokes it is cleared if it cannot be given (EN 300 392-9, 11.2.1). */
        CLEARS_CALL,
        /** Its invocations may also come in a U-FACILITY, and are then served as requests. */
        INVOKED_WITHOUT_CALL,
        /** It answers every request, so one that another network leaves unanswered gets "ISI problem". */
        ALWAYS_ANSWERS,
        /**
         * Who it concerns is secret, so core logs its faults without their messages, and audits what it refuses for it.
         */
        CONFIDENTIAL,
        /**
         * Core may ask other networks to consent to its listening, and answers them, in a provisional PDU of its SS
         * type with PDU type 31. Without this, or with a proprietary SS type, listening that needs their consent is
         * refused.
         */
        ASKS_CONSENT,
        /** It removes the watches whose grant was withdrawn, and says so through {@link ServiceContext#grantContinuity}. */
        SWEEPS_WATCHES,
        /** Core asks {@link SupplementaryService#routeAt} at its places, and holds messages while it is away. */
        ROUTES_SHORT_MESSAGES,
        /** Core calls {@link SupplementaryService#userEvent}. */
        FOLLOWS_USERS
    }

    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]{0,31}");

    private final String name;
    private final SsType type;
    private final OptionalInt manufacturer;
    private final Set<Place> places;
    private final Set<Trait> traits;
    private final Set<Permission> permissions;
    private final Map<Ability, String> abilities;
    private final Optional<RejectedParties> rejected;

    private Descriptor(
            String name,
            SsType type,
            OptionalInt manufacturer,
            Set<Place> places,
            Set<Trait> traits,
            Set<Permission> permissions,
            Map<Ability, String> abilities,
            Optional<RejectedParties> rejected) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("a service's name is up to 32 of a-z, 0-9 and -: " + name);
        }
        if (type.isProprietary() != manufacturer.isPresent()) {
            throw new IllegalArgumentException("SS types 48 to 63, and only they, need a manufacturer identifier");
        }
        this.name = name;
        this.type = type;
        this.manufacturer = manufacturer;
        this.places = places;
        this.traits = traits;
        this.permissions = permissions;
        this.abilities = abilities;
        this.rejected = rejected;
    }

    /**
     * Describes a standard service.
     *
     * @param name the same in every version; it is the licence feature, and the key to the service's state
     */
    public static Descriptor of(String name, SsType type) {
        return new Descriptor(
                name, type, OptionalInt.empty(), Set.of(), Set.of(), Set.of(), Map.of(), Optional.empty());
    }

    /** Describes a proprietary service (EN 300 392-9, 8.4.6). */
    public static Descriptor proprietary(String name, SsType type, int manufacturer) {
        if (manufacturer >>> 8 != 0) {
            throw new IllegalArgumentException("manufacturer identifier " + manufacturer + " does not fit 8 bits");
        }
        return new Descriptor(
                name, type, OptionalInt.of(manufacturer), Set.of(), Set.of(), Set.of(), Map.of(), Optional.empty());
    }

    /** Adds these places in table 1. */
    public Descriptor at(Place... taken) {
        return new Descriptor(name, type, manufacturer, union(places, taken), traits, permissions, abilities, rejected);
    }

    /** Adds these traits. */
    public Descriptor with(Trait... own) {
        return new Descriptor(name, type, manufacturer, places, union(traits, own), permissions, abilities, rejected);
    }

    /**
     * Adds permissions that the service checks, so that an operator who misspells one is warned. Where a service names
     * none, any that begins with its name passes without a warning.
     */
    public Descriptor checking(Permission... checked) {
        return new Descriptor(
                name, type, manufacturer, places, traits, union(permissions, checked), abilities, rejected);
    }

    /**
     * Adds an ability of the switch that a feature needs. The service runs without it, and health then shows a warning.
     *
     * @param feature what is lost, such as "forwarding on no reply"
     */
    public Descriptor using(Ability ability, String feature) {
        Map<Ability, String> all = new EnumMap<>(Ability.class);
        all.putAll(abilities);
        all.merge(ability, feature, (first, second) -> first + " and " + second);
        return new Descriptor(
                name, type, manufacturer, places, traits, permissions, Collections.unmodifiableMap(all), rejected);
    }

    /**
     * Has core reject some calls while the service cannot decide: when it throws, hangs, has stopped and not come back
     * (also after a restart), or is skipped under overload. Without this they go on. At each of the service's places,
     * core then rejects with cause 17 a call whose caller (outgoing) or called party (incoming) is one of the parties,
     * and bars such a short message. With {@link Place#OUTGOING_BOC}, that includes what one of them forwards.
     * Emergencies, and places that are overridden, are exempt. A service that is unlicensed, or has been undeployed,
     * rejects nothing.
     */
    public Descriptor rejectingWhileFaulty(RejectedParties parties) {
        return new Descriptor(name, type, manufacturer, places, traits, permissions, abilities, Optional.of(parties));
    }

    /** Returns the abilities that it uses, each with the feature that needs it. */
    public Map<Ability, String> abilities() {
        return abilities;
    }

    /** Returns the parties that {@link #rejectingWhileFaulty} named. */
    public Optional<RejectedParties> rejectedWhileFaulty() {
        return rejected;
    }

    public String name() {
        return name;
    }

    public SsType type() {
        return type;
    }

    public Set<Place> places() {
        return places;
    }

    public Set<Permission> permissions() {
        return permissions;
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    /** Tells whether a PDU is addressed to this service. */
    public boolean claims(SsPdu pdu) {
        return pdu.type().equals(type) && pdu.manufacturer().equals(manufacturer);
    }

    /** Tells whether the same PDUs are addressed to both services. Core gives them to one, and asks both about calls. */
    public boolean sharesPdusWith(Descriptor other) {
        return type.equals(other.type) && manufacturer.equals(other.manufacturer);
    }

    private static <T> Set<T> union(Set<T> earlier, T[] more) {
        return Stream.concat(earlier.stream(), Arrays.stream(more)).collect(Collectors.toUnmodifiableSet());
    }
}
