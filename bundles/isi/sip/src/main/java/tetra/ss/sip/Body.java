package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static tetra.ss.sip.Headers.CRLF;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the link understands of a body, which may be multipart (RFC 5621).
 *
 * @param apdus their characters are their octets
 * @param refusal the status for a body that cannot be taken
 */
record Body(List<String> apdus, Optional<String> sdp, Optional<String> refusal) {
    static final String SDP_TYPE = "application/sdp";

    private static final Body EMPTY = new Body(List.of(), Optional.empty(), Optional.empty());
    private static final Body UNSUPPORTED = refused(Status.UNSUPPORTED_MEDIA_TYPE);
    private static final Body MALFORMED = refused(Status.badRequest("Bad Multipart Body"));
    private static final int MAX_DEPTH = 4;
    /** RFC 2046, 5.1.1. */
    private static final int MAX_BOUNDARY_LENGTH = 70;

    static Body of(Headers headers, String content) {
        if (content.isEmpty()) {
            return EMPTY;
        }
        if (!headers.list("Content-Encoding").stream().allMatch("identity"::equalsIgnoreCase)) {
            return UNSUPPORTED;
        }
        Body body = part(headers, content, 0);
        return body.equals(EMPTY) && !hasHandling(headers, "optional") ? UNSUPPORTED : body;
    }

    /** A part of an unknown type is passed over, unless it says that it is required. */
    private static Body part(Headers headers, String encoded, int depth) {
        HeaderValue type = HeaderValue.parse(
                headers.has("Content-Type") ? headers.lines("Content-Type").get(0) : "");
        String name = type.value().replace(" ", "").toLowerCase(Locale.ROOT);
        if (name.startsWith("multipart/")) {
            String boundary = type.parameter("boundary").orElse("");
            return depth == MAX_DEPTH || boundary.isEmpty() || boundary.length() > MAX_BOUNDARY_LENGTH
                    ? MALFORMED
                    : multipart(encoded, boundary, name.equals("multipart/alternative"), depth);
        }
        boolean isSdp = name.equals(SDP_TYPE);
        if (!isSdp && Provisional.MEDIA_TYPES.stream().noneMatch(name::equalsIgnoreCase)) {
            return hasHandling(headers, "required") ? UNSUPPORTED : EMPTY;
        }
        return decode(headers, encoded)
                .map(content -> new Body(
                        isSdp ? List.of() : List.of(content),
                        isSdp ? Optional.of(content) : Optional.empty(),
                        Optional.empty()))
                .orElse(UNSUPPORTED);
    }

    private static Body multipart(String content, String boundary, boolean areAlternatives, int depth) {
        String text = CRLF + content;
        Matcher delimiter = Pattern.compile("\r\n--" + Pattern.quote(boundary) + "(?:(?<last>--)|[ \t]*+(?=\r\n))")
                .matcher(text);
        List<Body> parts = new ArrayList<>();
        // Each part starts with the line end of the delimiter before it.
        for (int start = -1; delimiter.find(); start = delimiter.end()) {
            if (start >= 0) {
                String part = text.substring(start, delimiter.start());
                int blankLine = part.indexOf(CRLF + CRLF);
                parts.add(
                        blankLine < 0
                                ? EMPTY
                                : part(
                                        new Headers(part, CRLF.length()),
                                        part.substring(blankLine + 2 * CRLF.length()),
                                        depth + 1));
            }
            if (delimiter.group("last") != null) {
                return areAlternatives ? lastUnderstood(parts) : joined(parts);
            }
        }
        return MALFORMED;
    }

    private static Body joined(List<Body> parts) {
        return parts.stream()
                .filter(part -> part.refusal.isPresent())
                .findFirst()
                .orElseGet(() -> new Body(
                        parts.stream().flatMap(part -> part.apdus.stream()).toList(),
                        parts.stream().flatMap(part -> part.sdp.stream()).findFirst(),
                        Optional.empty()));
    }

    private static Body lastUnderstood(List<Body> parts) {
        return parts.stream()
                .filter(part -> part.refusal.isEmpty() && !part.equals(EMPTY))
                .reduce(EMPTY, (earlier, later) -> later);
    }

    private static Optional<String> decode(Headers headers, String content) {
        String encoding = headers.first("Content-Transfer-Encoding")
                .map(HeaderValue::value)
                .orElse("binary");
        try {
            return switch (encoding.toLowerCase(Locale.ROOT)) {
                case "binary", "8bit", "7bit" -> Optional.of(content);
                case "base64" -> Optional.of(new String(Base64.getMimeDecoder().decode(content), ISO_8859_1));
                default -> Optional.empty();
            };
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }

    private static boolean hasHandling(Headers headers, String handling) {
        return headers.first("Content-Disposition")
                .filter(value -> value.has("handling", handling))
                .isPresent();
    }

    private static Body refused(String status) {
        return new Body(List.of(), Optional.empty(), Optional.of(status));
    }
}
