package tetra.ss.deployer.karaf;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import tetra.ss.deployer.disk.AtomicFiles;

/** The deployer's entries in Karaf's {@code org.apache.karaf.features.xml}. All else in that file is kept. */
final class ProcessingFile {
    /** The lower end of each version range that the deployer writes. It marks the entries as the deployer's. */
    static final String FLOOR = "/[0.0.0.-,";
    /** In place of a replacement: the features may not install this bundle. */
    static final String BLOCKED = "";

    private static final String NAMESPACE = "http://karaf.apache.org/xmlns/features-processing/v1.0.0";
    private static final String BLACKLIST = "blacklistedBundles";
    private static final String REPLACEMENTS = "bundleReplacements";
    /** In the order that Karaf's schema demands. */
    private static final List<String> SECTIONS = List.of(
            "blacklistedRepositories",
            "blacklistedFeatures",
            BLACKLIST,
            "overrideBundleDependency",
            REPLACEMENTS,
            "featureReplacements");

    private final Path file;
    private final Document document;

    ProcessingFile(Path file) throws IOException {
        this.file = file;
        try {
            // Karaf replaces this class with one that has only the methods of Java 8.
            DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
            factory.setNamespaceAware(true);
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            DocumentBuilder builder = factory.newDocumentBuilder();
            if (Files.exists(file)) {
                document = builder.parse(file.toFile());
            } else {
                document = builder.newDocument();
                document.appendChild(document.createElementNS(NAMESPACE, "featuresProcessing"));
            }
        } catch (ParserConfigurationException | SAXException e) {
            throw new IOException(file + " cannot be read: " + e.getMessage(), e);
        }
    }

    /** Returns each pattern of addresses with its replacement. */
    Map<String, String> pins() {
        Map<String, String> pins = new TreeMap<>();
        ours().forEach(entry -> pins.put(patternOf(entry), entry.getAttribute("replacement")));
        return pins;
    }

    void write(Map<String, String> pins) throws IOException {
        for (Element entry : ours()) {
            Node before = entry.getPreviousSibling();
            if (before != null && before.getNodeType() == Node.TEXT_NODE) {
                entry.getParentNode().removeChild(before);
            }
            entry.getParentNode().removeChild(entry);
        }
        pins.forEach((pattern, replacement) -> {
            Element entry = document.createElementNS(NAMESPACE, "bundle");
            if (replacement.equals(BLOCKED)) {
                entry.setTextContent(pattern);
            } else {
                entry.setAttribute("originalUri", pattern);
                entry.setAttribute("replacement", replacement);
                entry.setAttribute("mode", "maven");
            }
            Element section = section(replacement.equals(BLOCKED) ? BLACKLIST : REPLACEMENTS);
            section.insertBefore(entry, section.getFirstChild());
            section.insertBefore(document.createTextNode("\n        "), entry);
        });
        try {
            Transformer writer = TransformerFactory.newInstance().newTransformer();
            writer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
            StringWriter text = new StringWriter();
            writer.transform(new DOMSource(document), new StreamResult(text));
            AtomicFiles.write(file, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + text + "\n");
        } catch (TransformerException e) {
            throw new IOException(file + " cannot be written", e);
        }
    }

    private Element section(String name) {
        Element root = document.getDocumentElement();
        Node later = null;
        for (Element section : elements(root.getChildNodes())) {
            if (section.getLocalName().equals(name)) {
                return section;
            }
            if (later == null && SECTIONS.indexOf(section.getLocalName()) > SECTIONS.indexOf(name)) {
                later = section;
            }
        }
        Element section = document.createElementNS(NAMESPACE, name);
        section.appendChild(document.createTextNode("\n    "));
        root.insertBefore(section, later);
        root.insertBefore(document.createTextNode("\n"), later);
        return section;
    }

    private List<Element> ours() {
        return elements(document.getElementsByTagNameNS(NAMESPACE, "bundle")).stream()
                .filter(entry -> patternOf(entry).contains(FLOOR))
                .toList();
    }

    private static String patternOf(Element entry) {
        return entry.hasAttribute("originalUri") ? entry.getAttribute("originalUri") : entry.getTextContent();
    }

    private static List<Element> elements(NodeList nodes) {
        return IntStream.range(0, nodes.getLength())
                .mapToObj(nodes::item)
                .filter(Element.class::isInstance)
                .map(Element.class::cast)
                .toList();
    }
}
