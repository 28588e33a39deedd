package org.epabc.emulator.internal.kernel;

import java.util.stream.Stream;

/** Loads the vector kernel by name, since its module may be absent. */
final class KernelChoice {
    static final Kernel CHOSEN = choose();

    private KernelChoice() {}

    private static Kernel choose() {
        String mode = System.getProperty("java.vm.info", "") + System.getProperty("java.vm.name", "");
        // Without HotSpot's optimising compiler, vector code is far slower than plain loops.
        if (System.getProperty("epabc.kernel", "").equals("scalar")
                || Stream.of("emulated-client", "interpreted", "OpenJ9").anyMatch(mode::contains)) {
            return new ScalarKernel();
        }
        try {
            return Class.forName(Kernel.class.getPackageName() + ".VectorKernel")
                    .asSubclass(Kernel.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | LinkageError noVectors) {
            return new ScalarKernel();
        }
    }
}
