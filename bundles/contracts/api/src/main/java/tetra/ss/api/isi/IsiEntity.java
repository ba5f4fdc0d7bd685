package tetra.ss.api.isi;

import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.codec.identity.Mni;

/**
 * The ANF-ISISS entity: turns APDUs into octets and back. It keeps nothing, so another version may take over between
 * any two calls; what awaits an answer, and what was received before, is kept by core. Called on core's thread. If a
 * method throws, core counts the fault and gives that APDU up.
 */
@ConsumerType
public interface IsiEntity {
    /** Encodes an APDU other than {@link Apdu.Faulty}. */
    byte[] write(Apdu apdu);

    /**
     * Decodes a call unrelated APDU. It never throws: what cannot be read is {@link Apdu.Faulty}.
     *
     * @param network this network, which a bare SSI belongs to
     */
    Apdu read(byte[] octets, Mni network);

    /** Decodes a call related APDU, likewise. */
    Apdu readInCall(byte[] octets);
}
