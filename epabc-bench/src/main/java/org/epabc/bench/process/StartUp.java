package org.epabc.bench.process;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.harness.Timed;

/** Times {@code epabc --version} and a bare JVM in turn. */
public final class StartUp {
    private StartUp() {}

    /** The bare JVM's whole program. */
    public static final class Bare {
        private Bare() {}

        public static void main(String[] arguments) {
            System.out.println("bare");
        }
    }

    public static void main(String[] arguments) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classes = System.getProperty("java.class.path").split(File.pathSeparator, 2)[0];
        List<Timed> bare = new ArrayList<>();
        List<Timed> ours = new ArrayList<>();
        try (Program program = new Program()) {
            for (int round = 0; round < Effort.rounds(21); round++) {
                bare.add(Timed.run(new ProcessBuilder(java, "-cp", classes, Bare.class.getName())));
                ours.add(Timed.run(program.command("--version")));
            }
        }
        Printout table = new Printout("bare JVM, ms", "epabc --version, ms", "ratio");
        table.row(millis(bare), millis(ours), millis(ours).over(millis(bare)));
        table.print(0);
    }

    private static Sample millis(List<Timed> runs) {
        return Sample.of(runs, run -> 1e3 * run.seconds());
    }
}
