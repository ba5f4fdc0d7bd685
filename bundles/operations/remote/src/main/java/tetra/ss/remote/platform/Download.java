package tetra.ss.remote.platform;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import tetra.ss.api.request.RefusedException;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.http.Reply;

/** A file on its way to the client. Its beginning is kept back, so that it can begin again if an upgrade gets in its way. */
final class Download extends Writer {
    private static final int KEPT_CHARACTERS = 65_536;

    private final Writer out;
    private final StringBuilder kept = new StringBuilder();
    private boolean begun;

    private Download(Writer out) {
        this.out = out;
    }

    static Reply of(String mediaType, Backend backend, Reply.Streamed contents) {
        return Reply.streamed(mediaType, out -> backend.holding(true, () -> new Download(out).attempt(contents)));
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        if (kept.append(text, offset, length).length() > KEPT_CHARACTERS) {
            send();
        }
    }

    /** It sends nothing early. */
    @Override
    public void flush() {}

    @Override
    public void close() {}

    private void send() throws IOException {
        begun = true;
        out.append(kept);
        kept.setLength(0);
    }

    private Download attempt(Reply.Streamed contents) {
        try {
            contents.writeTo(this);
            send();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (RefusedException e) {
            throw begun ? new UncheckedIOException(new IOException(e)) : e;
        }
    }
}
