package org.epabc.extremes.internal.kernel;

import java.util.List;
import java.util.Optional;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Warning;

/**
 * The kernel that this JVM runs, chosen once.
 *
 * @param fallback why the vector kernel does not run, if it does not
 */
public record KernelChoice(Kernel kernel, Optional<Warning> fallback) {
    /** The system property that overrides the choice: {@code scalar}, or a vector width in bits. */
    static final String PROPERTY = "epabc.kernel";

    private static final List<String> WIDTHS = List.of("128", "256", "512");
    private static final int NARROWEST = 128;
    private static final int WIDEST = Kernel.BATCH * Float.SIZE;

    /** Holds the choice, so that it is made on first use. */
    private static final class Chosen {
        static final KernelChoice CHOICE = choose();
    }

    public static KernelChoice current() {
        String asked = asked();
        if (!asked.isEmpty() && !asked.equals("scalar") && !WIDTHS.contains(asked)) {
            throw new InputException("The system property " + PROPERTY + " is '" + asked
                    + "'. Set it to scalar, 128, 256 or 512, or leave it out.");
        }
        return Chosen.CHOICE;
    }

    /** The width that the vector kernel takes on a processor whose widest vectors have {@code preferred} bits. */
    static int bits(int preferred) {
        return WIDTHS.contains(asked()) ? Integer.parseInt(asked()) : Math.min(preferred, WIDEST);
    }

    /** Records the kernel in a result. */
    public void report(Model.Context context) {
        context.note("kernel", kernel.name());
        fallback.ifPresent(context::warn);
    }

    private static String asked() {
        return System.getProperty(PROPERTY, "");
    }

    private static KernelChoice choose() {
        if (asked().equals("scalar")) {
            return scalar("the system property " + PROPERTY + " asks for it", "Leave that property out");
        }
        String mode = System.getProperty("java.vm.info", "");
        if (asked().isEmpty() && (mode.contains("emulated-client") || mode.contains("interpreted") || isOpenJ9())) {
            return scalar(
                    "this JVM runs without the compiler that turns the Vector API into vector instructions",
                    "Use a HotSpot JVM without -Xint and -XX:TieredStopAtLevel");
        }
        try {
            Class.forName("jdk.incubator.vector.FloatVector");
        } catch (ClassNotFoundException e) {
            return scalar(
                    "the module jdk.incubator.vector is not loaded",
                    "Start Java with --add-modules jdk.incubator.vector");
        }
        return loadVectorKernel();
    }

    private static KernelChoice loadVectorKernel() {
        try {
            Kernel kernel = Class.forName(KernelChoice.class.getPackageName() + ".VectorKernel")
                    .asSubclass(Kernel.class)
                    .getDeclaredConstructor()
                    .newInstance();
            return kernel.lanes() * Float.SIZE < NARROWEST
                    ? scalar("this processor offers no vectors of 128 bits", "Use a processor with AVX2 or NEON")
                    : new KernelChoice(kernel, Optional.empty());
        } catch (ReflectiveOperationException | LinkageError e) {
            return scalar("the vector kernel could not be loaded (" + e + ")", "Use JDK 17 or 25");
        }
    }

    private static boolean isOpenJ9() {
        return System.getProperty("java.vm.name", "").contains("OpenJ9");
    }

    private static KernelChoice scalar(String reason, String remedy) {
        return new KernelChoice(
                new ScalarKernel(),
                Optional.of(new Warning(
                        "scalar-kernel",
                        "The scalar kernel ran, because " + reason + ".",
                        remedy + " to get the same answer several times faster.")));
    }
}
