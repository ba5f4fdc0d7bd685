package tetra.ss.api.service;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.call.Place;
import tetra.ss.api.grant.Permission;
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
        SWEEPS_WATCHES
    }

    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]{0,31}");

    private final String name;
    private final SsType type;
    private final OptionalInt manufacturer;
    private final Set<Place> places;
    private final Set<Trait> traits;
    private final Set<Permission> permissions;

    private Descriptor(
            String name,
            SsType type,
            OptionalInt manufacturer,
            Set<Place> places,
            Set<Trait> traits,
            Set<Permission> permissions) {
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
    }

    /**
     * Describes a standard service.
     *
     * @param name the same in every version; it is the licence feature, and the key to the service's state
     */
    public static Descriptor of(String name, SsType type) {
        return new Descriptor(name, type, OptionalInt.empty(), Set.of(), Set.of(), Set.of());
    }

    /** Describes a proprietary service (EN 300 392-9, 8.4.6). */
    public static Descriptor proprietary(String name, SsType type, int manufacturer) {
        if (manufacturer >>> 8 != 0) {
            throw new IllegalArgumentException("manufacturer identifier " + manufacturer + " does not fit 8 bits");
        }
        return new Descriptor(name, type, OptionalInt.of(manufacturer), Set.of(), Set.of(), Set.of());
    }

    /** Adds these places in table 1. */
    public Descriptor at(Place... taken) {
        return new Descriptor(name, type, manufacturer, union(places, taken), traits, permissions);
    }

    /** Adds these traits. */
    public Descriptor with(Trait... own) {
        return new Descriptor(name, type, manufacturer, places, union(traits, own), permissions);
    }

    /**
     * Adds permissions that the service checks, so that an operator who misspells one is warned. Where a service names
     * none, any that begins with its name passes without a warning.
     */
    public Descriptor checking(Permission... checked) {
        return new Descriptor(name, type, manufacturer, places, traits, union(permissions, checked));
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

    private static <T> Set<T> union(Set<T> earlier, T[] more) {
        return Stream.concat(earlier.stream(), Arrays.stream(more)).collect(Collectors.toUnmodifiableSet());
    }
}
