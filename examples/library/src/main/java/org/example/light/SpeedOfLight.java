package org.example.light;

import org.epabc.library.EpAbc;
import org.epabc.result.Result;

/** Fits a normal law to the first twenty of Michelson's 1879 measurements (R's morley), in km/s less 299,000. */
public final class SpeedOfLight {
    public static void main(String[] args) {
        double[] speeds = {
            850, 740, 900, 1070, 930, 850, 950, 980, 980, 880, 1000, 980, 930, 650, 760, 810, 1000, 1000, 960, 960
        };
        Result result = EpAbc.iid((theta, random) -> random.nextGaussian(theta[0], theta[1]))
                .prior("mean", "normal(800, 200)")
                .prior("sd", "lognormal(4, 1.5)")
                .fit(speeds);
        Result.Marginal mean = result.parameter("mean");
        System.out.printf("%s: mean %.0f, posterior sd %.0f%n", result.status(), mean.mean(), mean.sd());
    }
}
