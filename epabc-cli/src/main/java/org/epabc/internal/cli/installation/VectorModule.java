package org.epabc.internal.cli.installation;

import java.lang.reflect.Method;
import org.slf4j.LoggerFactory;

/**
 * Loads the Vector API. The documented way, {@code --add-modules}, prints a warning at every start. This way is the one
 * that the JDK uses for its own agents, and needs the manifest's {@code Add-Exports}.
 */
public final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    private VectorModule() {}

    /** If this fails, kernels fall back on scalar code and say so in the result. */
    public static void load() {
        if (ModuleLayer.boot().findModule(NAME).isPresent()) {
            return;
        }
        try {
            Method load = Class.forName("jdk.internal.module.Modules").getMethod("loadModule", String.class);
            load.invoke(null, NAME);
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(VectorModule.class).debug("The Vector API is not available", e);
        }
    }
}
