package tetra.ss.sip;

import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.operations.CertificateSource;
import tetra.ss.api.operations.Problem;
import tetra.ss.codec.text.Printable;

/** Judges certificates by their dates. */
final class CertificateDates {
    private static final Duration NOTICE = Duration.ofDays(30);
    private static final String OWN = "this network's certificate ";
    private static final String RENEW_OWN =
            "Give each peer a new certificate to add, then set sip.certificate and sip.key to it";

    private CertificateDates() {}

    /** Returns why a certificate cannot be used now. */
    static Optional<String> fault(X509Certificate certificate, Instant now) {
        Instant start = certificate.getNotBefore().toInstant();
        if (now.isBefore(start)) {
            return Optional.of(nameOf(certificate) + " is not valid before " + start);
        }
        return now.isAfter(endOf(certificate))
                ? Optional.of(nameOf(certificate) + " expired at " + endOf(certificate))
                : Optional.empty();
    }

    static Optional<String> fault(Credentials own, Instant now) {
        return fault(own.certificate(), now).map(OWN::concat);
    }

    static String nameOf(X509Certificate certificate) {
        return Printable.excerpt(certificate.getSubjectX500Principal().getName());
    }

    static List<Problem> problems(Settings settings, Instant now) {
        List<Problem> problems = new ArrayList<>();
        settings.credentials().ifPresent(own -> examine(OWN, List.of(own.certificate()), RENEW_OWN, now, problems));
        for (PeerSettings peer : settings.peers().values()) {
            String remedy =
                    "Add that network's next certificate to sip.peers, and remove the old one once it has changed over";
            examine("network " + peer.network() + "'s certificate ", peer.certificates(), remedy, now, problems);
        }
        return problems;
    }

    static List<CertificateSource.Expiry> expiries(Settings settings) {
        List<CertificateSource.Expiry> all = new ArrayList<>();
        settings.credentials().ifPresent(own -> all.add(expiry("sip", own.certificate())));
        for (PeerSettings peer : settings.peers().values()) {
            peer.certificates().forEach(one -> all.add(expiry("sip peer " + peer.network(), one)));
        }
        return all;
    }

    private static CertificateSource.Expiry expiry(String use, X509Certificate certificate) {
        return new CertificateSource.Expiry(
                use, certificate.getSubjectX500Principal().getName(), endOf(certificate));
    }

    private static void examine(
            String whose, List<X509Certificate> certificates, String remedy, Instant now, List<Problem> problems) {
        boolean isOneValid =
                certificates.stream().anyMatch(one -> fault(one, now).isEmpty());
        for (X509Certificate certificate : certificates) {
            Optional<String> fault = fault(certificate, now);
            if (!isOneValid) {
                problems.add(Problem.critical(whose + fault.orElseThrow(), remedy));
            } else if (now.plus(NOTICE).isAfter(endOf(certificate))) {
                problems.add(Problem.warning(
                        whose + fault.orElseGet(() -> nameOf(certificate) + " expires at " + endOf(certificate)),
                        remedy));
            }
        }
    }

    private static Instant endOf(X509Certificate certificate) {
        return certificate.getNotAfter().toInstant();
    }
}
