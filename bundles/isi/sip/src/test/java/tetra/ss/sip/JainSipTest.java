package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.sip.Node.ONE;
import static tetra.ss.sip.Node.TWO;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import javax.sip.Dialog;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.ServerTransaction;
import javax.sip.SipFactory;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.SipStack;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionTerminatedEvent;
import javax.sip.address.Address;
import javax.sip.header.HeaderFactory;
import javax.sip.header.ToHeader;
import javax.sip.message.MessageFactory;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.codec.identity.Mni;
import tetra.ss.lab.network.SparePorts;

/** The JAIN-SIP reference implementation plays network 901-2, with its own transactions and dialogs. */
class JainSipTest implements SipListener {
    private static final byte[] APDU = HexFormat.of().parseHex("a406020107810101");

    @TempDir
    static Path folder;

    private static Certificates certificates;

    private Node one;
    private String transport;
    private final int port = SparePorts.next();
    private final BlockingQueue<RequestEvent> requests = new LinkedBlockingQueue<>();
    private final BlockingQueue<Response> responses = new LinkedBlockingQueue<>();
    private final SipFactory factory = SipFactory.getInstance();
    private SipStack stack;
    private SipProvider provider;
    private HeaderFactory headers;
    private MessageFactory messages;

    @BeforeAll
    static void makeCertificates() throws Exception {
        certificates = new Certificates(folder, "one", "two");
    }

    private void start(String over, int keepAliveMillis) throws Exception {
        transport = over;
        boolean tls = over.equals("tls");
        one = (tls ? certificates.node(ONE, "one") : new Node(ONE)).with("keepAliveMillis", keepAliveMillis);
        one.start(tls ? certificates.peer(TWO, port, "two") : TWO + " tcp://127.0.0.1:" + port + " 2");

        Properties properties = new Properties();
        properties.setProperty("javax.sip.STACK_NAME", "peer" + port);
        properties.setProperty("gov.nist.javax.sip.THREAD_POOL_SIZE", "1");
        if (tls) {
            properties.setProperty("gov.nist.javax.sip.TLS_CLIENT_AUTH_TYPE", "Enabled");
            properties.setProperty("gov.nist.javax.sip.TLS_CLIENT_PROTOCOLS", "TLSv1.2");
            properties.setProperty(
                    "gov.nist.javax.sip.ENABLED_CIPHER_SUITES", "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256");
            properties.setProperty(
                    "javax.net.ssl.keyStore", certificates.keyStore("two").toString());
            properties.setProperty("javax.net.ssl.keyStorePassword", Certificates.PASSWORD);
            properties.setProperty(
                    "javax.net.ssl.trustStore", certificates.keyStore("one").toString());
            properties.setProperty("javax.net.ssl.trustStorePassword", Certificates.PASSWORD);
        }
        stack = factory.createSipStack(properties);
        headers = factory.createHeaderFactory();
        messages = factory.createMessageFactory();
        provider = stack.createSipProvider(stack.createListeningPoint("127.0.0.1", port, transport));
        provider.addSipListener(this);
    }

    @AfterEach
    void stop() {
        one.close();
        stack.stop();
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "tls"})
    void jainSipOpensAConnectionAndBothSidesUseIt(String over) throws Exception {
        start(over, 60_000);
        Address us = address(TWO, port);
        Address them = address(ONE, one.port);
        Request invite = messages.createRequest(
                them.getURI(),
                "INVITE",
                provider.getNewCallId(),
                headers.createCSeqHeader(1L, "INVITE"),
                headers.createFromHeader(us, "jain"),
                headers.createToHeader(them, null),
                new ArrayList<>(List.of(headers.createViaHeader("127.0.0.1", port, transport, null))),
                headers.createMaxForwardsHeader(70));
        invite.addHeader(headers.createContactHeader(us));
        var transaction = provider.getNewClientTransaction(invite);
        transaction.sendRequest();
        assertThat(status()).isEqualTo(200);
        Dialog dialog = transaction.getDialog();
        dialog.sendAck(dialog.createAck(1));

        assertThat(ask(dialog, "INFO")).isEqualTo(200);
        assertThat(one.next()).isEqualTo("901-2 a406020107810101");
        CompletableFuture<Void> sent = one.send(TWO, "a406020107810101");
        assertThat(answer("INFO").getRequest().getRawContent()).isEqualTo(APDU);
        sent.join();
        assertThat(ask(dialog, "OPTIONS")).isEqualTo(200);
        assertThat(ask(dialog, "BYE")).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "tls"})
    void theLinkOpensKeepsAliveAndClosesAConnection(String over) throws Exception {
        start(over, 1000);
        CompletableFuture<Void> sent = one.send(TWO, "a406020107810101");
        answer("INVITE");
        RequestEvent info = answer("INFO");
        sent.join();
        assertThat(info.getRequest().getRawContent()).isEqualTo(APDU);

        assertThat(ask(info.getDialog(), "INFO")).isEqualTo(200);
        assertThat(one.next()).isEqualTo("901-2 a406020107810101");
        assertThat(answer("OPTIONS").getDialog()).isSameAs(info.getDialog());
        one.close();
        assertThat(next("BYE").getDialog()).isSameAs(info.getDialog());
    }

    private Address address(Mni network, int at) throws Exception {
        return factory.createAddressFactory()
                .createAddress("<sip:" + network + "@127.0.0.1:" + at + ";transport=" + transport + ">");
    }

    private int ask(Dialog dialog, String method) throws Exception {
        Request request = dialog.createRequest(method);
        if (method.equals("INFO")) {
            request.setContent(APDU, headers.createContentTypeHeader("application", "ISI"));
        }
        dialog.sendRequest(provider.getNewClientTransaction(request));
        return status();
    }

    private int status() throws InterruptedException {
        return responses.poll(60, TimeUnit.SECONDS).getStatusCode();
    }

    private RequestEvent next(String method) throws InterruptedException {
        RequestEvent event;
        do {
            event = requests.poll(60, TimeUnit.SECONDS);
        } while (!event.getRequest().getMethod().equals(method));
        return event;
    }

    private RequestEvent answer(String method) throws Exception {
        RequestEvent event = next(method);
        ServerTransaction transaction = event.getServerTransaction() == null
                ? provider.getNewServerTransaction(event.getRequest())
                : event.getServerTransaction();
        Response ok = messages.createResponse(200, event.getRequest());
        if (method.equals("INVITE")) {
            ((ToHeader) ok.getHeader("To")).setTag("jain");
            ok.addHeader(headers.createContactHeader(address(TWO, port)));
        }
        transaction.sendResponse(ok);
        return event;
    }

    @Override
    public void processRequest(RequestEvent event) {
        requests.add(event);
    }

    @Override
    public void processResponse(ResponseEvent event) {
        responses.add(event.getResponse());
    }

    @Override
    public void processTimeout(TimeoutEvent event) {}

    @Override
    public void processIOException(IOExceptionEvent event) {}

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {}

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}
}
