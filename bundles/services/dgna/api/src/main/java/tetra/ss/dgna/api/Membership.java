package tetra.ss.dgna.api;

import tetra.ss.codec.identity.Tsi;

/** One radio's assignment to one group. Immutable. */
public record Membership(Tsi radio, Tsi group, Attachment attachment, Progress progress) {}
