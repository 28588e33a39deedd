package org.epabc.internal.cli.console;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into a cancellation, and holds the JVM until the command has saved its state. */
public final class Interruption {
    private static final long PATIENCE_SECONDS = 10;

    private final CountDownLatch done = new CountDownLatch(1);
    private final Thread command = Thread.currentThread();
    private final Console console;
    private volatile int code = ExitCode.INTERRUPTED;

    private Interruption(Console console) {
        this.console = console;
    }

    public static Interruption watch(Console console) {
        Interruption interruption = new Interruption(console);
        Runtime.getRuntime().addShutdownHook(new Thread(interruption::onShutdown, "epabc-interruption"));
        return interruption;
    }

    /** Also interrupts when standard input closes, as it does however the calling process ends. */
    public static void atEndOfInput(Console console) {
        Thread watcher = new Thread(() -> interruptAfterInput(console), "epabc-caller");
        watcher.setDaemon(true);
        watcher.start();
        // The JVM's exit waits 0.3 s for a thread that is blocked in a read, so the read is one that can be ended.
        Runtime.getRuntime().addShutdownHook(new Thread(watcher::interrupt, "epabc-caller-end"));
    }

    private static void interruptAfterInput(Console console) {
        try (FileChannel input = new FileInputStream(FileDescriptor.in).getChannel()) {
            Channels.newInputStream(input).transferTo(OutputStream.nullOutputStream());
        } catch (ClosedByInterruptException exiting) {
            return;
        } catch (IOException e) {
            console.err().println("The link to the caller broke: " + e.getMessage());
        }
        console.interrupt();
        try {
            TimeUnit.SECONDS.sleep(PATIENCE_SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        Runtime.getRuntime().halt(ExitCode.INTERRUPTED);
    }

    public void finished(int exitCode) {
        code = exitCode;
        done.countDown();
    }

    private void onShutdown() {
        if (done.getCount() == 0 || !command.isAlive()) {
            return;
        }
        if (isExitCalled()) {
            console.err().println("epabc: a plugin called System.exit, so there is no result.");
            Runtime.getRuntime().halt(ExitCode.FAILED);
        }
        console.interrupt();
        try {
            boolean stopped = done.await(1, TimeUnit.SECONDS);
            if (!stopped && console.isMonitored() && !done.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                console.err().println("epabc: interrupted in a step that does not stop. The last checkpoint stands.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        // Left alone, the JVM would exit with 143 after SIGTERM.
        Runtime.getRuntime().halt(code);
    }

    /** A signal starts the shutdown without passing through {@link Runtime#exit}. */
    private boolean isExitCalled() {
        return Thread.getAllStackTraces().values().stream()
                        .flatMap(Arrays::stream)
                        .anyMatch(frame -> frame.getClassName().equals("java.lang.Runtime")
                                && frame.getMethodName().equals("exit"))
                && done.getCount() > 0;
    }
}
