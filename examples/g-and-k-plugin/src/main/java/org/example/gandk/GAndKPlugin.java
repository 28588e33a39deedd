package org.example.gandk;

import java.util.List;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;

/** Gives the model its name in run files. */
public final class GAndKPlugin implements Plugin {
    @Override
    public List<Provider<Model>> models() {
        return List.of(Provider.of("g-and-k", "IID draws from the g-and-k law.", GAndK::new, Factors.COLUMN));
    }
}
