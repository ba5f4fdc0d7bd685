package tetra.ss.licence.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/**
 * A licence as text: a title, a line for each term, and an Ed25519 signature over those lines. Blank lines, line ends
 * and the spaces round a line are not signed, and no line is long enough for a mailer to fold it.
 */
public final class LicenceFile {
    private static final String TITLE = "tetra-ss licence, format 1";
    private static final String SIGNATURE = "signature:";
    private static final int LINE_LENGTH = 64;

    private final List<String> signed;
    private final String signature;

    private LicenceFile(List<String> signed, String signature) {
        this.signed = signed;
        this.signature = signature;
    }

    /** Returns the text of a new licence. */
    public static String issue(Terms terms, PrivateKey key) {
        String body = String.join("\n", lines(terms));
        try {
            Signature signer = Signature.getInstance(Keys.ALGORITHM);
            signer.initSign(key);
            signer.update(body.getBytes(UTF_8));
            String hex = HexFormat.of().formatHex(signer.sign());
            return String.join("\n", body, SIGNATURE, hex.substring(0, LINE_LENGTH), hex.substring(LINE_LENGTH), "");
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException("the key cannot sign: " + e.getMessage(), e);
        }
    }

    /** Splits a text into terms and signature; throws {@link IllegalArgumentException} if it is no licence. */
    public static LicenceFile parse(String text) {
        List<String> lines = SmallText.lines(text);
        if (lines.isEmpty() || !lines.get(0).equals(TITLE)) {
            throw new IllegalArgumentException("not a licence: it does not begin with \"" + TITLE + '"');
        }
        int end = lines.indexOf(SIGNATURE);
        String signature = end < 0 ? "" : String.join("", lines.subList(end + 1, lines.size()));
        if (!signature.matches("[0-9a-f]{128}")) {
            throw new IllegalArgumentException("cut or altered: it does not end with a whole signature");
        }
        return new LicenceFile(lines.subList(0, end), signature);
    }

    /** Returns the terms if one of the keys vouches for them; otherwise throws {@link IllegalArgumentException}. */
    public Terms verify(List<PublicKey> trusted) {
        if (trusted.stream().noneMatch(this::isSignedBy)) {
            throw new IllegalArgumentException("forged or altered: its signature matches no trusted key");
        }
        return claims();
    }

    /** Returns what the file says, which nobody has vouched for. */
    public Terms claims() {
        Map<String, String> single = new HashMap<>();
        SortedSet<String> features = new TreeSet<>();
        SortedMap<String, Integer> limits = new TreeMap<>();
        for (String line : signed.subList(1, signed.size())) {
            String[] parts = line.split(": ", 2);
            String value = parts.length == 2 ? parts[1] : "";
            switch (parts[0]) {
                case "serial", "network", "from", "until", "grace-days" -> single.put(parts[0], value);
                case "feature" -> features.add(value);
                case "limit" -> limits.put(value.replaceFirst("=.*", ""), number(value.replaceFirst(".*=", "")));
                // A term that is not understood may be a restriction, so it is not passed over.
                default ->
                    throw new IllegalArgumentException(
                            "this release does not know the term " + Printable.excerpt(line));
            }
        }
        return new Terms(
                single.getOrDefault("serial", ""),
                Mni.parse(single.getOrDefault("network", "")),
                Optional.ofNullable(single.get("from")).map(Terms::date),
                Terms.date(single.getOrDefault("until", "")),
                number(single.getOrDefault("grace-days", "")),
                features,
                limits);
    }

    /** Returns the title and the terms as a licence states them. */
    public static List<String> lines(Terms terms) {
        List<String> lines =
                new ArrayList<>(List.of(TITLE, "serial: " + terms.serial(), "network: " + terms.network()));
        terms.from().ifPresent(day -> lines.add("from: " + day));
        lines.add("until: " + terms.until());
        lines.add("grace-days: " + terms.graceDays());
        terms.features().forEach(feature -> lines.add("feature: " + feature));
        terms.limits().forEach((name, most) -> lines.add("limit: " + name + "=" + most));
        return lines;
    }

    private boolean isSignedBy(PublicKey key) {
        try {
            Signature verifier = Signature.getInstance(Keys.ALGORITHM);
            verifier.initVerify(key);
            verifier.update(String.join("\n", signed).getBytes(UTF_8));
            return verifier.verify(HexFormat.of().parseHex(signature));
        } catch (SignatureException notOnTheCurve) {
            return false;
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException("a trusted key cannot be used: " + e.getMessage(), e);
        }
    }

    private static int number(String text) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(Printable.excerpt(text) + " is not a whole number", e);
        }
    }
}
