package org.epabc.external.internal;

import static org.epabc.external.internal.Logs.LOG;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicInteger;

/** Drains what a process prints. A run's first lines are logged, and the last ones are kept to explain a crash. */
final class Output {
    private static final int SHOWN = 200;
    private static final int KEPT = 30;
    private static final int LONGEST_LINE = 2000;

    private final String script;
    private final AtomicInteger linesShown;
    private final Deque<String> last = new ArrayDeque<>();
    private final Thread reader;

    private Output(InputStream stream, String script, AtomicInteger linesShown) {
        this.script = script;
        this.linesShown = linesShown;
        reader = new Thread(() -> drain(stream), "epabc-script-output");
        reader.setDaemon(true);
    }

    /** Starts to read. {@code linesShown} is shared by all processes of a run. */
    static Output follow(InputStream stream, String script, AtomicInteger linesShown) {
        Output output = new Output(stream, script, linesShown);
        output.reader.start();
        return output;
    }

    /** The last lines of a process that has ended, to be appended to a message. */
    String lastLines() {
        try {
            reader.join(1000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        synchronized (last) {
            return last.isEmpty() ? "" : " Its last output:\n" + String.join("\n", last);
        }
    }

    private void drain(InputStream stream) {
        StringBuilder line = new StringBuilder();
        char[] block = new char[8192];
        try (Reader text = new InputStreamReader(stream, StandardCharsets.UTF_8)) {
            for (int size = text.read(block); size >= 0; size = text.read(block)) {
                for (int k = 0; k < size; k++) {
                    if (block[k] == '\n' || block[k] == '\r') {
                        finish(line);
                    } else if (line.length() < LONGEST_LINE) {
                        line.append(block[k]);
                    }
                }
            }
        } catch (IOException e) {
            LOG.debug("The output of {} ended early.", script, e);
        }
        finish(line);
    }

    private void finish(StringBuilder pending) {
        String line = pending.toString();
        pending.setLength(0);
        if (line.isBlank()) {
            return;
        }
        synchronized (last) {
            last.add(line);
            if (last.size() > KEPT) {
                last.remove();
            }
        }
        int shown = linesShown.getAndUpdate(count -> Math.min(count + 1, SHOWN + 1));
        if (shown < SHOWN) {
            LOG.info("{}: {}", script, line);
        } else if (shown == SHOWN) {
            LOG.info("{} has printed {} lines. No more are shown.", script, SHOWN);
        }
    }
}
