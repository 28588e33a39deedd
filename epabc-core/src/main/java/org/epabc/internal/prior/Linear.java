package org.epabc.internal.prior;

import java.util.LinkedHashMap;
import java.util.Map;

/** A constant plus a weighted sum of named parameters. */
record Linear(double constant, Map<String, Double> weights) {
    static Linear of(double constant) {
        return new Linear(constant, Map.of());
    }

    static Linear of(String parameter) {
        return new Linear(0, Map.of(parameter, 1.0));
    }

    boolean isConstant() {
        return weights.isEmpty();
    }

    Linear plus(double factor, Linear other) {
        Map<String, Double> sum = new LinkedHashMap<>(weights);
        other.weights.forEach((name, weight) -> sum.merge(name, factor * weight, Double::sum));
        return new Linear(constant + factor * other.constant, sum);
    }

    Linear times(double factor) {
        return of(0).plus(factor, this);
    }
}
