package org.epabc.internal.plugins;

import com.google.inject.Guice;
import com.google.inject.ProvisionException;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Table;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.RunSpec;
import org.jspecify.annotations.Nullable;

/** Turns the names in a run into components. Each method throws {@link InputException} for a bad name, option or prior. */
public final class Wiring {
    private Wiring() {}

    /** The components of a run whose parameters do not depend on its data. */
    public static Components resolve(RunSpec spec, Registry registry, Resources resources) {
        return resolve(spec, registry, resources, null);
    }

    /** The components of a run, with the parameters that its data give it. The caller closes them, and then the registry. */
    public static Components resolve(RunSpec spec, Registry registry, Resources resources, @Nullable Table data) {
        RunModule module = new RunModule(spec, registry, resources, data);
        try {
            return Guice.createInjector(module).getInstance(Components.class);
        } catch (ProvisionException e) {
            module.abandon();
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** A model alone. The caller closes it. */
    public static Model model(Choice choice, Registry registry, Resources resources) {
        return model(choice, registry, resources, null);
    }

    /** A model alone, with the parameters that these data give it. The caller closes it. */
    public static Model model(Choice choice, Registry registry, Resources resources, @Nullable Table data) {
        return RunModule.open(Selection.of(Kind.MODEL, choice, registry, resources), data);
    }

    /** A component's options, checked and with defaults filled in. */
    public static Options options(Kind<?> kind, Choice choice, Registry registry, Resources resources) {
        return Selection.of(kind, choice, registry, resources).options();
    }
}
