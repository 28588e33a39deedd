package org.epabc.internal.plugins;

import com.google.inject.Guice;
import com.google.inject.ProvisionException;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.RunSpec;

/** Turns the names in a run into components. Each method throws {@link InputException} for a bad name, option or prior. */
public final class Wiring {
    private Wiring() {}

    /** The components of a run. The caller closes them, and then the registry. */
    public static Components resolve(RunSpec spec, Registry registry, Resources resources) {
        RunModule module = new RunModule(spec, registry, resources);
        try {
            return Guice.createInjector(module).getInstance(Components.class);
        } catch (ProvisionException e) {
            module.abandon();
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** A model alone. The caller closes it. */
    public static Model model(Choice choice, Registry registry, Resources resources) {
        return RunModule.open(Selection.of(Kind.MODEL, choice, registry, resources));
    }

    /** A component's options, checked and with defaults filled in. */
    public static Options options(Kind<?> kind, Choice choice, Registry registry, Resources resources) {
        return Selection.of(kind, choice, registry, resources).options();
    }
}
