package tetra.ss.licence;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;
import tetra.ss.licence.file.Keys;
import tetra.ss.licence.file.LicenceFile;
import tetra.ss.licence.file.LicenceFolder;
import tetra.ss.licence.file.SmallText;
import tetra.ss.licence.file.Terms;

/** Judges the files in a licence folder, again and again. Not thread-safe. */
final class LicenceFolderReader {
    private final LicenceFolder folder;
    private final Path trust;
    private final Mni network;
    private List<PublicKey> keys = List.of();
    private Map<String, Terms> verified = new HashMap<>();
    private Map<String, Terms> verifiedBefore = Map.of();
    private List<String> names = List.of();

    LicenceFolderReader(LicenceFolder folder, Path trust, Mni network) {
        this.folder = folder;
        this.trust = trust;
        this.network = network;
    }

    LicenceFolder folder() {
        return folder;
    }

    /** If the folder or the keys cannot be read just now, it goes on with those that it last saw. */
    InstalledLicences read(LocalDate today) {
        InstalledLicences found = new InstalledLicences(new TreeMap<>(), new ArrayList<>());
        verifiedBefore = verified;
        verified = new HashMap<>();
        try {
            List<PublicKey> current = Keys.readPublic(trust);
            if (!current.equals(keys)) {
                verifiedBefore = Map.of();
            }
            keys = current;
        } catch (IllegalArgumentException e) {
            found.problems().add("the trusted keys: " + e.getMessage());
        }
        try {
            List<String> current = folder.names();
            for (String name : names) {
                if (!current.contains(name)) {
                    Files.deleteIfExists(folder.lastGood(name));
                }
            }
            names = current;
        } catch (IOException | UncheckedIOException e) {
            found.problems().add(Printable.escape("the folder " + folder.path() + " cannot be used: " + e));
        }
        names.forEach(name -> judge(name, today, found));
        return found;
    }

    /** Returns the terms of a genuine licence for this network, or throws {@link IllegalArgumentException}. */
    Terms accept(String text) {
        Terms terms = verifiedBefore.get(text);
        if (terms == null) {
            terms = LicenceFile.parse(text).verify(keys);
        }
        verified.put(text, terms);
        if (!terms.network().equals(network)) {
            throw new IllegalArgumentException("for network " + terms.network() + ", and this is " + network);
        }
        return terms;
    }

    private void judge(String name, LocalDate today, InstalledLicences found) {
        String shown = Printable.escape(name);
        Optional<String> lastGood = lastGood(name);
        try {
            String text = SmallText.read(folder.file(name));
            Terms terms = accept(text);
            found.licences().put(shown, terms);
            if (lastGood.equals(Optional.of(text))) {
                return;
            }
            if (terms.standing(today).inForce()) {
                folder.keepAsGood(name, text);
                return;
            }
        } catch (IllegalArgumentException e) {
            found.problems().add(shown + ": refused: " + e.getMessage());
        } catch (IOException e) {
            found.problems()
                    .add(shown + ": no copy of it can be kept (" + e.getClass().getSimpleName() + ")");
            return;
        }
        lastGood.ifPresent(text -> found.licences().put(shown + " (as it was before)", accept(text)));
    }

    private Optional<String> lastGood(String name) {
        try {
            String text = SmallText.read(folder.lastGood(name));
            accept(text);
            return Optional.of(text);
        } catch (IllegalArgumentException noneOrNoLongerTrusted) {
            return Optional.empty();
        }
    }
}
