package tetra.ss.lab.shell;

import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Site;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.USdsData;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UStatus;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.UplinkExtras;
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
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.text.Printable;
import tetra.ss.lab.Lab;
import tetra.ss.lab.LabConnection;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.radio.Radio;
import tetra.ss.lab.radio.TextMessage;

/** Commands that work a radio as its user would. Each prints what the radios heard as a result. */
@Component(
        service = RadioCommands.class,
        property = {
            "osgi.command.scope=lab",
            "osgi.command.function=call",
            "osgi.command.function=sds",
            "osgi.command.function=status",
            "osgi.command.function=answer",
            "osgi.command.function=refuse",
            "osgi.command.function=hold",
            "osgi.command.function=retrieve",
            "osgi.command.function=attach",
            "osgi.command.function=groups",
            "osgi.command.function=channels",
            "osgi.command.function=giveway",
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
                    + "=lab:call SSI CALLED [duplex] [hook] [data] [clir] [emergency] [listen] [short] [area=N] [priority=N] [number=DIGITS]; listen leaves the floor to the other side, and short makes CALLED a short number",
            Shell.USAGE + "=lab:sds SSI CALLED \"TEXT\" [short] [area=N] [number=DIGITS]; sends short data",
            Shell.USAGE
                    + "=lab:status SSI CALLED VALUE [short] [area=N] [number=DIGITS]; sends a status, of which 0 is an emergency",
            Shell.USAGE + "=lab:answer SSI; answers the call that rings or waits",
            Shell.USAGE + "=lab:refuse SSI [busy]; refuses the call that rings or waits",
            Shell.USAGE + "=lab:hold SSI; puts the radio's call on hold",
            Shell.USAGE + "=lab:retrieve SSI; takes the held call up again",
            Shell.USAGE + "=lab:attach SSI GROUP on|off; a member's radio attaches or detaches",
            Shell.USAGE + "=lab:groups SSI; the groups that the radio is attached to",
            Shell.USAGE + "=lab:channels SITE COUNT|unlimited; limits the site's traffic channels",
            Shell.USAGE + "=lab:giveway SSI on|off; whether the user hangs up when warned of a pre-emption",
            Shell.USAGE + "=lab:talk SSI [low|high|pre-emptive|emergency]; demands the floor in the radio's call",
            Shell.USAGE + "=lab:cease SSI; gives up the floor",
            Shell.USAGE + "=lab:hangup SSI; leaves or ends the radio's call",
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
    private static final Pattern VALUE = Pattern.compile("(area|priority|number)=(.*)", Pattern.CASE_INSENSITIVE);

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
        Map<String, String> values = values(words);
        Set<String> options =
                shell.options(withoutValues(words), "duplex", "hook", "data", "clir", "emergency", "listen", "short");
        if (options.contains("emergency") && values.containsKey("priority")) {
            throw new IllegalArgumentException("emergency is priority 15: give one or the other");
        }
        CallPriority priority = options.contains("emergency")
                ? CallPriority.EMERGENCY
                : CallPriority.of(number(values.getOrDefault("priority", "0")));
        CommunicationType type =
                !options.contains("short") && lab.kindOf(lab.find(shell.identity(called))) == Directory.Kind.GROUP
                        ? CommunicationType.GROUP
                        : CommunicationType.INDIVIDUAL;
        return send(
                radio,
                from -> USetup.of(
                                area(values),
                                options.contains("hook") ? Hook.HOOK : Hook.DIRECT,
                                options.contains("duplex") ? Duplex.DUPLEX : Duplex.SIMPLEX,
                                options.contains("data") ? BasicService.data(type) : BasicService.speech(type),
                                options.contains("listen")
                                        ? TransmitRequest.OTHER_PARTY_MAY
                                        : TransmitRequest.REQUESTED,
                                priority,
                                options.contains("clir") ? ClirControl.RESTRICT : ClirControl.DEFAULT,
                                address(from, called, options))
                        .withExtras(extras(values)));
    }

    public @Nullable String sds(String radio, String called, String text, String... words) {
        Map<String, String> values = values(words);
        Set<String> options = messageOptions(words, values);
        return send(
                radio,
                from -> USdsData.of(area(values), address(from, called, options), TextMessage.of(text))
                        .withExtras(extras(values)));
    }

    public @Nullable String status(String radio, String called, String status, String... words) {
        Map<String, String> values = values(words);
        Set<String> options = messageOptions(words, values);
        return send(
                radio,
                from -> UStatus.of(area(values), address(from, called, options), number(status))
                        .withExtras(extras(values)));
    }

    public @Nullable String answer(String radio) {
        Radio at = radio(radio);
        return observe(() -> at.answer(at.ringingCall()));
    }

    public @Nullable String refuse(String radio, String... words) {
        DisconnectCause cause = shell.options(words, "busy").isEmpty()
                ? DisconnectCause.REJECTED_BY_CALLED_PARTY
                : DisconnectCause.CALLED_PARTY_BUSY;
        return send(radio, from -> UDisconnect.of(from.ringingCall(), cause));
    }

    public @Nullable String hold(String radio) {
        return observe(() -> radio(radio).press(Application.Key.HOLD));
    }

    public @Nullable String retrieve(String radio) {
        return observe(() -> radio(radio).press(Application.Key.RETRIEVE));
    }

    public @Nullable String attach(String radio, String group, String state) {
        Radio from = radio(radio);
        Tsi named = lab.find(shell.identity(group));
        if (!lab.isMember(from.identity(), named)) {
            throw new IllegalArgumentException(shell.show(from.identity()) + " is no member of " + shell.show(named));
        }
        return observe(() -> from.attach(named, isOn(state)));
    }

    public String groups(String radio) {
        lab.settle();
        Set<Tsi> groups = radio(radio).groups();
        return groups.isEmpty()
                ? "none"
                : groups.stream().sorted().map(shell::show).collect(Collectors.joining(" "));
    }

    public @Nullable String channels(String site, String count) {
        OptionalInt limit = count.equals("unlimited") ? OptionalInt.empty() : OptionalInt.of(number(count));
        return observe(() -> lab.limitChannels(number(site), limit));
    }

    public void giveway(String radio, String state) {
        radio(radio).yieldWhenWarned(isOn(state));
    }

    public @Nullable String talk(String radio) {
        return talk(radio, "low");
    }

    public @Nullable String talk(String radio, String level) {
        shell.options(new String[] {level}, "low", "high", "pre-emptive", "emergency");
        DemandPriority priority =
                DemandPriority.valueOf(level.toUpperCase(Locale.ROOT).replace('-', '_'));
        return send(radio, from -> UTxDemand.of(from.currentCall(), priority, Encryption.CLEAR));
    }

    public @Nullable String cease(String radio) {
        return send(radio, from -> UTxCeased.of(from.currentCall()));
    }

    public @Nullable String hangup(String radio) {
        return send(radio, from -> UDisconnect.of(from.currentCall(), DisconnectCause.USER_REQUEST));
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

    private Address address(Radio from, String called, Set<String> options) {
        return options.contains("short")
                ? new ShortNumber(number(called))
                : lab.find(shell.identity(called)).seenFrom(from.serving());
    }

    private Set<String> messageOptions(String[] words, Map<String, String> values) {
        if (values.containsKey("priority")) {
            throw new IllegalArgumentException("a message has no priority");
        }
        return shell.options(withoutValues(words), "short");
    }

    private static Map<String, String> values(String[] words) {
        Map<String, String> values = new HashMap<>();
        for (String word : words) {
            Matcher found = VALUE.matcher(word);
            if (found.matches() && values.put(found.group(1).toLowerCase(Locale.ROOT), found.group(2)) != null) {
                throw new IllegalArgumentException(found.group(1) + " is given twice");
            }
        }
        return values;
    }

    private static String[] withoutValues(String[] words) {
        return Stream.of(words).filter(VALUE.asMatchPredicate().negate()).toArray(String[]::new);
    }

    private static int area(Map<String, String> values) {
        return number(values.getOrDefault("area", "0"));
    }

    private static UplinkExtras extras(Map<String, String> values) {
        String digits = values.get("number");
        return digits == null ? UplinkExtras.NONE : UplinkExtras.NONE.with(new ExternalNumber(digits));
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
