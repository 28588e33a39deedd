package org.epabc.external.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.epabc.api.SimulatorException;

/** One process of a script, used by one thread at a time. It turns each way of failing into a message. */
final class Child {
    static final int ANY_SIZE = -1;
    static final String DESCRIBE = "describe";
    static final String ROWS = "rows";
    static final String SUMMARY = "summary";

    private static final Set<String> ABILITIES = Set.of(DESCRIBE, ROWS, SUMMARY);

    /** The exit codes after SIGHUP, SIGINT and SIGTERM, and after Ctrl-C on Windows. */
    private static final Set<Integer> INTERRUPTED = Set.of(129, 130, 143, 0xC000013A);

    private static final Map<Integer, String> SIGNALS =
            Map.of(134, " (aborted)", 137, " (killed, perhaps for lack of memory)", 139, " (segmentation fault)");
    private static final double[] UNKNOWN = new double[0];

    private final Script script;
    private final Connection connection;
    private final Process process;
    private final Output output;
    private final Set<ProcessHandle> descendants = ConcurrentHashMap.newKeySet();
    private volatile boolean killed;
    private boolean loaded;
    private Set<String> abilities = Set.of();
    private String description = "";
    private long askedAt;

    Child(Script script, Guard guard, AtomicInteger linesShown) throws IOException {
        this.script = script;
        connection = new Connection(guard.folder(), this::keepWaiting);
        try {
            process = script.start(guard, connection.address());
        } catch (IOException | RuntimeException e) {
            connection.close();
            throw e;
        }
        output = Output.follow(process.getInputStream(), script.name(), linesShown);
    }

    /** Waits until the script is ready, unless it is already. */
    void load(List<String> parameters) {
        if (loaded) {
            return;
        }
        askedAt = System.nanoTime();
        try {
            connection.accept();
            connection.send(Connection.SETUP, String.join("\n", parameters));
            List<String> words = List.of(text(reply(Connection.READY, "could not be loaded", new double[0][]))
                    .split(" ", -1));
            // Any other text has always meant no ability.
            abilities = ABILITIES.containsAll(words) ? Set.copyOf(words) : Set.of();
            loaded = true;
            findDescendants();
        } catch (IOException e) {
            throw failure(e, connection.isAccepted() ? "while it was loading" : "before it connected", UNKNOWN);
        }
    }

    /** The optional messages that the process answers, by the words of READY. */
    Set<String> abilities() {
        return abilities;
    }

    /** Tells the process what the numbers of the next requests mean, unless it knows or does not care. */
    void describe(String text) {
        if (text.equals(description) || !abilities.contains(DESCRIBE)) {
            return;
        }
        askedAt = System.nanoTime();
        try {
            connection.send(Connection.DESCRIBE, text);
            reply(Connection.VALUES, "refused the model's description", new double[0][]);
            description = text;
        } catch (IOException e) {
            throw failure(e, "while it read the model's description", UNKNOWN);
        }
    }

    /** Sends a request and gives the {@code size} numbers of the reply, which are valid until the next request. */
    DoubleBuffer ask(int kind, double[] request, double[][] thetas, int size) {
        askedAt = System.nanoTime();
        String during = kind == Connection.SUMMARISE ? "in summary()" : "in simulate()";
        try {
            connection.send(kind, request);
            ByteBuffer values = reply(Connection.VALUES, "failed " + during, thetas);
            if (size == ANY_SIZE
                    ? values.remaining() < Double.BYTES
                    : values.remaining() != (long) size * Double.BYTES) {
                throw new SimulatorException(
                        script.name() + " returned the wrong shape " + during + ": "
                                + values.remaining() / Double.BYTES + " numbers instead of " + Math.max(1, size)
                                + ". Every chunk must give the same number of values.",
                        UNKNOWN,
                        null);
            }
            return values.asDoubleBuffer();
        } catch (IOException e) {
            throw failure(e, during, thetas.length == 1 ? thetas[0] : UNKNOWN);
        }
    }

    private ByteBuffer reply(int expected, String failed, double[][] thetas) throws IOException {
        Connection.Message message = connection.receive();
        ByteBuffer payload = message.payload();
        if (message.kind() == Connection.ERROR && payload.remaining() >= Integer.BYTES) {
            int point = payload.getInt();
            double[] theta = point >= 0 && point < thetas.length ? thetas[point] : UNKNOWN;
            throw new SimulatorException(script.name() + " " + failed + ":\n" + text(payload), theta, null);
        }
        if (message.kind() != expected) {
            throw new ProtocolException("it sent a message of kind " + message.kind() + " instead of " + expected);
        }
        return payload;
    }

    private void keepWaiting() throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted while waiting for " + script.name());
        }
        if (!process.isAlive()) {
            throw new IOException("the process has ended");
        }
        if ((System.nanoTime() - askedAt) * 1e-9 > script.timeout()) {
            throw new Overdue();
        }
    }

    private RuntimeException failure(IOException cause, String when, double[] theta) {
        String what = diagnose(cause, when);
        if (killed) {
            return new CancellationException("the model was closed");
        }
        kill();
        return new SimulatorException(script.name() + " " + what + output.lastLines(), theta, null);
    }

    private String diagnose(IOException cause, String when) {
        if (cause instanceof ProtocolException) {
            return "broke the protocol " + when + ": " + cause.getMessage() + ". See docs/external-protocol.md.";
        }
        if (cause instanceof Overdue) {
            findDescendants();
            // SIGTERM makes the Python runner print where the script stands.
            process.toHandle().destroy();
            hasEnded(500);
            String seconds =
                    BigDecimal.valueOf(script.timeout()).stripTrailingZeros().toPlainString();
            return "gave no answer for " + seconds + " s " + when + ", and was stopped. If it is slow rather than"
                    + " stuck, raise the model's option 'timeout'.";
        }
        if (!hasEnded(2000)) {
            return "closed its connection " + when + ".";
        }
        int code = process.exitValue();
        if (INTERRUPTED.contains(code)) {
            awaitCancellation();
        }
        return "ended " + when + ", with exit code " + code + SIGNALS.getOrDefault(code, "") + ".";
    }

    /** Ctrl-C reaches the script and epabc together. The run should end as interrupted, not as failed. */
    private void awaitCancellation() {
        try {
            for (int step = 0; step < 40 && !killed; step++) {
                Thread.sleep(50);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Lets an idle process end by itself, so that its exit handlers run. */
    void askToStop() {
        findDescendants();
        try {
            connection.send(Connection.STOP, "");
        } catch (IOException | CancellationException gone) {
            kill();
        }
    }

    void awaitStop() {
        hasEnded(1000);
        kill();
        disconnect();
    }

    /** Ends the process and those that it started. Any thread may call this. */
    void kill() {
        killed = true;
        findDescendants();
        // Process.destroyForcibly would also close the stream, and lose the last lines.
        process.toHandle().destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
        hasEnded(1000);
    }

    void disconnect() {
        connection.close();
    }

    /** They cannot be found once their parent has ended. */
    private void findDescendants() {
        if (process.isAlive()) {
            process.descendants().forEach(descendants::add);
        }
    }

    private boolean hasEnded(long milliseconds) {
        try {
            return process.waitFor(milliseconds, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return !process.isAlive();
        }
    }

    private static String text(ByteBuffer payload) {
        return StandardCharsets.UTF_8.decode(payload).toString();
    }

    private static final class Overdue extends IOException {
        private static final long serialVersionUID = 1;
    }
}
