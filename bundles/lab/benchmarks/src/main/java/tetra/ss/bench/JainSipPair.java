package tetra.ss.bench;

import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.sip.ClientTransaction;
import javax.sip.Dialog;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.InvalidArgumentException;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.ServerTransaction;
import javax.sip.SipException;
import javax.sip.SipFactory;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.SipStack;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionTerminatedEvent;
import javax.sip.address.Address;
import javax.sip.header.ContentTypeHeader;
import javax.sip.header.Header;
import javax.sip.header.HeaderFactory;
import javax.sip.header.ToHeader;
import javax.sip.message.MessageFactory;
import javax.sip.message.Request;
import javax.sip.message.Response;
import tetra.ss.lab.network.SparePorts;

/** Two JAIN-SIP stacks, whose INFO has the headers that our link sends. */
final class JainSipPair implements SipPair, SipListener {
    /** Listeners run on the thread that reads, and a finished transaction is let go at once. */
    private static final Map<String, String> TUNING = Map.of(
            "REENTRANT_LISTENER", "true",
            "RELEASE_REFERENCES_STRATEGY", "Normal",
            "LINGER_TIMER", "0",
            "AUTOMATIC_DIALOG_ERROR_HANDLING", "false");

    private final SipFactory factory = SipFactory.getInstance();
    private final HeaderFactory headers = factory.createHeaderFactory();
    private final MessageFactory messages = factory.createMessageFactory();
    private final ContentTypeHeader type = headers.createContentTypeHeader("application", "vnd.tetra-ss.isi");
    private final List<Header> infoHeaders = List.of(
            headers.createHeader("Info-Package", "tetra-isi"),
            headers.createHeader("Content-Disposition", "Info-Package"));
    private final CompletableFuture<Boolean> invited = new CompletableFuture<>();
    private final CompletableFuture<Boolean> acknowledged = new CompletableFuture<>();
    private final List<SipStack> stacks = new ArrayList<>();
    private final Listener listener;
    private final Address far;
    private final SipProvider sender;
    private final Dialog dialog;

    JainSipPair(Listener listener) throws Exception {
        this.listener = listener;
        int nearPort = SparePorts.next();
        int farPort = SparePorts.next();
        Address near = address("901-1", nearPort);
        far = address("901-2", farPort);
        sender = provider(nearPort);
        provider(farPort);
        Request invite = messages.createRequest(
                far.getURI(),
                Request.INVITE,
                sender.getNewCallId(),
                headers.createCSeqHeader(1L, Request.INVITE),
                headers.createFromHeader(near, UUID.randomUUID().toString()),
                headers.createToHeader(far, null),
                new ArrayList<>(List.of(headers.createViaHeader("127.0.0.1", nearPort, "tcp", null))),
                headers.createMaxForwardsHeader(70));
        invite.addHeader(headers.createContactHeader(near));
        ClientTransaction transaction = sender.getNewClientTransaction(invite);
        transaction.sendRequest();
        invited.get(30, TimeUnit.SECONDS);
        dialog = transaction.getDialog();
        dialog.sendAck(dialog.createAck(1));
        acknowledged.get(30, TimeUnit.SECONDS);
    }

    @Override
    public void send(byte[] body) throws SipException, ParseException {
        Request info = dialog.createRequest(Request.INFO);
        infoHeaders.forEach(info::addHeader);
        info.setContent(body, type);
        dialog.sendRequest(sender.getNewClientTransaction(info));
    }

    @Override
    public void processRequest(RequestEvent event) {
        Request request = event.getRequest();
        if (request.getMethod().equals(Request.ACK)) {
            acknowledged.complete(true);
            return;
        }
        try {
            ServerTransaction transaction = event.getServerTransaction() == null
                    ? ((SipProvider) event.getSource()).getNewServerTransaction(request)
                    : event.getServerTransaction();
            Response ok = messages.createResponse(Response.OK, request);
            if (request.getMethod().equals(Request.INVITE)) {
                ((ToHeader) ok.getHeader(ToHeader.NAME))
                        .setTag(UUID.randomUUID().toString());
                ok.addHeader(headers.createContactHeader(far));
            } else {
                listener.received(request.getRawContent());
            }
            transaction.sendResponse(ok);
        } catch (SipException | ParseException | InvalidArgumentException e) {
            listener.answered(false);
        }
    }

    @Override
    public void processResponse(ResponseEvent event) {
        int status = event.getResponse().getStatusCode();
        if (status >= Response.OK && !invited.complete(true)) {
            listener.answered(status == Response.OK);
        }
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        listener.answered(false);
    }

    @Override
    public void processIOException(IOExceptionEvent event) {}

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {}

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}

    @Override
    public void close() {
        stacks.forEach(SipStack::stop);
    }

    private SipProvider provider(int port) throws Exception {
        Properties properties = new Properties();
        properties.setProperty("javax.sip.STACK_NAME", "bench" + port);
        // It logs under its name, and would warn of the TLS that is not used.
        System.setProperty("org.slf4j.simpleLogger.log.bench" + port, "error");
        TUNING.forEach((name, value) -> properties.setProperty("gov.nist.javax.sip." + name, value));
        SipStack stack = factory.createSipStack(properties);
        stacks.add(stack);
        SipProvider provider = stack.createSipProvider(stack.createListeningPoint("127.0.0.1", port, "tcp"));
        provider.addSipListener(this);
        stack.start();
        return provider;
    }

    private Address address(String network, int port) throws ParseException, SipException {
        return factory.createAddressFactory()
                .createAddress("<sip:" + network + "@127.0.0.1:" + port + ";transport=tcp>");
    }
}
