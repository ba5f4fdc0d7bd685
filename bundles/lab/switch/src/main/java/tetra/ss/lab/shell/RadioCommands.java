package tetra.ss.lab.shell;

import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Site;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Encryption;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.lab.Lab;
import tetra.ss.lab.LabConnection;
import tetra.ss.lab.radio.Radio;

/** Commands that work a radio as its user would. Each prints what the radios heard as a result. */
@Component(
        service = RadioCommands.class,
        property = {
            "osgi.command.scope=lab",
            "osgi.command.function=call",
            "osgi.command.function=talk",
            "osgi.command.function=cease",
            "osgi.command.function=hangup",
            "osgi.command.function=move",
            "osgi.command.function=site",
            "osgi.command.function=power",
            "osgi.command.function=clir",
            "osgi.command.function=autoanswer",
            "osgi.command.function=advance",
            "osgi.command.function=licence",
            Shell.USAGE
                    + "=lab:call SSI CALLED [duplex] [hook] [data] [clir] [emergency] [listen] [area=N]; listen leaves the floor to the other side",
            Shell.USAGE
                    + "=lab:talk SSI [low|high|pre-emptive|emergency]; demands the floor in the radio's latest call",
            Shell.USAGE + "=lab:cease SSI; gives up the floor",
            Shell.USAGE + "=lab:hangup SSI; leaves or ends the radio's latest call",
            Shell.USAGE + "=lab:move SSI SITE",
            Shell.USAGE + "=lab:site SITE LATITUDE LONGITUDE; adds or moves a site",
            Shell.USAGE + "=lab:power SSI on|off",
            Shell.USAGE + "=lab:clir SSI on|off; the user's standing CLIR setting",
            Shell.USAGE + "=lab:autoanswer SSI on|off; whether the radio answers individual calls by itself",
            Shell.USAGE + "=lab:advance SECONDS; moves the clock forward",
            Shell.USAGE
                    + "=lab:licence FEATURE on|off; off withholds a feature that the licence covers, and on gives it back"
        })
public final class RadioCommands {
    private static final Pattern AREA = Pattern.compile("area=(\\d{1,2})");

    private final Lab lab;
    private final WithheldFeatures withheldFeatures;
    private final Shell shell;
    private final Transcript transcript;

    @Activate
    public RadioCommands(
            @Reference WithheldFeatures withheldFeatures,
            @Reference LabConnection connection,
            @Reference Shell shell,
            @Reference Transcript transcript) {
        this.withheldFeatures = withheldFeatures;
        lab = connection.lab();
        this.shell = shell;
        this.transcript = transcript;
    }

    public @Nullable String call(String radio, String called, String... words) {
        int area = Stream.of(words)
                .map(AREA::matcher)
                .filter(Matcher::matches)
                .mapToInt(found -> Integer.parseInt(found.group(1)))
                .findFirst()
                .orElse(0);
        Set<String> options = shell.options(
                Stream.of(words).filter(AREA.asMatchPredicate().negate()).toArray(String[]::new),
                "duplex",
                "hook",
                "data",
                "clir",
                "emergency",
                "listen");
        Tsi to = lab.find(shell.identity(called));
        CommunicationType type =
                lab.kindOf(to) == Directory.Kind.GROUP ? CommunicationType.GROUP : CommunicationType.INDIVIDUAL;
        return send(
                radio,
                from -> USetup.of(
                        area,
                        options.contains("hook") ? Hook.HOOK : Hook.DIRECT,
                        options.contains("duplex") ? Duplex.DUPLEX : Duplex.SIMPLEX,
                        options.contains("data") ? BasicService.data(type) : BasicService.speech(type),
                        options.contains("listen") ? TransmitRequest.OTHER_PARTY_MAY : TransmitRequest.REQUESTED,
                        options.contains("emergency") ? CallPriority.EMERGENCY : CallPriority.UNDEFINED,
                        options.contains("clir") ? ClirControl.RESTRICT : ClirControl.DEFAULT,
                        to.seenFrom(from.serving())));
    }

    public @Nullable String talk(String radio) {
        return talk(radio, "low");
    }

    public @Nullable String talk(String radio, String level) {
        shell.options(new String[] {level}, "low", "high", "pre-emptive", "emergency");
        DemandPriority priority =
                DemandPriority.valueOf(level.toUpperCase(Locale.ROOT).replace('-', '_'));
        return send(radio, from -> UTxDemand.of(from.latestCall(), priority, Encryption.CLEAR));
    }

    public @Nullable String cease(String radio) {
        return send(radio, from -> UTxCeased.of(from.latestCall()));
    }

    public @Nullable String hangup(String radio) {
        return send(radio, from -> UDisconnect.of(from.latestCall(), DisconnectCause.USER_REQUEST));
    }

    public @Nullable String move(String radio, String site) {
        return observe(() -> lab.move(radio(radio), number(site)));
    }

    public void site(String site, double latitude, double longitude) {
        lab.put(new Site(number(site), latitude, longitude, number(site)));
    }

    public @Nullable String power(String radio, String state) {
        return observe(() -> lab.power(radio(radio), isOn(state)));
    }

    public void clir(String radio, String state) {
        radio(radio).restrictIdentity(isOn(state));
    }

    public void autoanswer(String radio, String state) {
        radio(radio).answerByItself(isOn(state));
    }

    public @Nullable String advance(String seconds) {
        return observe(() -> lab.clock().advance(Duration.ofSeconds(number(seconds))));
    }

    public void licence(String feature, String state) {
        withheldFeatures.set(feature, isOn(state));
    }

    private @Nullable String send(String radio, Function<Radio, UplinkPdu> pdu) {
        Radio from = radio(radio);
        return observe(() -> from.send(pdu.apply(from)));
    }

    private @Nullable String observe(Runnable action) {
        return transcript.show(lab.observe(action));
    }

    private Radio radio(String identity) {
        return lab.radio(shell.identity(identity));
    }

    private boolean isOn(String state) {
        return shell.options(new String[] {state}, "on", "off").contains("on");
    }

    private static int number(String text) {
        if (!text.matches("\\d{1,9}")) {
            throw new IllegalArgumentException(Printable.excerpt(text) + " is not a whole number");
        }
        return Integer.parseInt(text);
    }
}
