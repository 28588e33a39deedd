package org.epabc.examples;

import java.util.List;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.Range;

/** Declares the example models. Internal: it is public only for {@code ServiceLoader}. */
public final class ExamplesPlugin implements Plugin {
    private static final Option BLOCK = Option.of("block", Option.Type.INTEGER, "Successive values in each factor")
            .withDefault(2)
            .within(Range.closed(1, 1000));

    @Override
    public List<Provider<Model>> models() {
        return List.of(
                Provider.of("normal", "Independent normal values", Normal::new, Factors.COLUMN),
                Provider.of("poisson", "Independent Poisson counts", Poisson::new, Factors.COLUMN),
                Provider.of(
                        "stable", "Independent alpha-stable values, in Nolan's S0 form", Stable::new, Factors.COLUMN),
                Provider.of(
                        "regression",
                        "Linear regression with normal errors",
                        Regression::new,
                        Regression.RESPONSE,
                        Regression.COVARIATES),
                Provider.of("ar1", "Gaussian autoregression, given the first value", Ar1::new, Factors.COLUMN),
                Provider.of("inar1", "Autoregression of counts, given the first value", Inar1::new, Factors.COLUMN),
                Provider.of(
                        "lotka-volterra",
                        "Predator-prey jump process; columns time, prey, predator",
                        LotkaVolterra::new,
                        LotkaVolterra.MAX_EVENTS),
                Provider.of("garch", "GARCH(1, 1) returns with normal errors", Garch::new, Factors.COLUMN),
                Provider.of(
                        "sir",
                        "Counts of an outbreak, with hidden numbers of susceptible and infected",
                        Sir::new,
                        Factors.COLUMN,
                        Sir.POPULATION,
                        Sir.INFECTED,
                        Sir.COUNTS,
                        Sir.DISPERSION),
                Provider.of(
                        "ricker",
                        "Counts of a hidden population that follows the Ricker map",
                        Ricker::new,
                        Factors.COLUMN),
                Provider.of(
                        "ar1-blocks",
                        "Stationary autoregression, by the composite likelihood of blocks",
                        Ar1Blocks::new,
                        Factors.COLUMN,
                        BLOCK),
                Provider.of(
                        "stochastic-volatility",
                        "Returns with a hidden AR(1) log variance, by the composite likelihood of blocks",
                        StochasticVolatility::new,
                        Factors.COLUMN,
                        BLOCK),
                Provider.of(
                        "ising",
                        "Ising lattice, by its full conditionals; columns row, column, spin",
                        options -> new Ising()),
                Provider.of(
                        "diffusion",
                        "Drift-diffusion model of choices and response times; columns choice, rt",
                        Diffusion::new,
                        Diffusion.LAPSE,
                        Diffusion.LONGEST,
                        Diffusion.DEADLINE,
                        Diffusion.CHOICE,
                        Diffusion.RT));
    }
}
