package org.epabc.internal.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.Interruption;
import org.epabc.internal.cli.installation.Installation;
import org.epabc.internal.cli.installation.VectorModule;

/** The process: its streams, its signals and its exit code. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // Answered before any library is loaded.
        if (arguments.length == 1 && arguments[0].equals("--version")) {
            System.out.println("epabc ".concat(Installation.version()));
            return;
        }
        Locale.setDefault(Locale.ROOT);
        // Guice's generated classes cost start-up time, and newer JDKs warn about how they are defined.
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        // No flag is a date or a script, and picocli would load the classes for those.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
        // Whatever a plugin prints must stay out of the result.
        System.setOut(System.err);
        VectorModule.load();
        Console console =
                new Console(List.of(arguments), writer(FileDescriptor.out), writer(FileDescriptor.err), isTerminal());
        Interruption interruption = Interruption.watch(console);
        int code = Commands.execute(console);
        interruption.finished(code);
        System.exit(code);
    }

    private static PrintWriter writer(FileDescriptor stream) {
        return new PrintWriter(new FileOutputStream(stream), true, StandardCharsets.UTF_8);
    }

    /** Java cannot tell whether standard error is a terminal, so the launcher says where it can. */
    @SuppressWarnings("SystemConsoleNull") // On the JDKs where it is never null, the cost is a bar in a Windows log.
    private static boolean isTerminal() {
        String told = System.getProperty("epabc.terminal");
        return told == null ? System.console() != null : Boolean.parseBoolean(told);
    }
}
