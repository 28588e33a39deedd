package org.epabc.emulator;

import java.nio.ByteBuffer;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Baseline;
import org.epabc.emulator.internal.linear.Bytes;
import org.epabc.emulator.internal.linear.Link;
import org.epabc.emulator.internal.linear.Row;
import org.epabc.emulator.internal.linear.Whitening;
import org.epabc.emulator.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** A law in three steps: a link function, a regression for the location and scale, and a network for the rest. */
record FittedLaw(
        Whitening whitening,
        Link link,
        Baseline baseline,
        @Nullable Network network) implements Emulator.Law {
    @Override
    public double[][] logDensities(Emulator.Cases cases) {
        double[][] logs = evaluate(cases, false);
        if (cases.kind() == Emulator.Kind.CONTINUOUS && !link.equals(Link.IDENTITY)) {
            double[][] slopes = Link.eachValue(cases.values(), link::logSlope);
            for (int m = 0; m < logs.length; m++) {
                for (int k = 0; k < logs[m].length; k++) {
                    logs[m][k] += slopes[m][k];
                }
            }
        }
        return logs;
    }

    @Override
    public double[][] cdfs(Emulator.Cases cases) {
        return evaluate(cases, true);
    }

    private double[][] evaluate(Emulator.Cases cases, boolean cumulative) {
        double[][] values = link.targets(cases);
        if (network == null && cases.kind() == Emulator.Kind.CONTINUOUS && !cumulative) {
            // A regression is evaluated at every site and point, and most of its cost would be the arrays of its rows.
            return baseline.gaussianLogs(whitening, cases.inputs(), values);
        }
        Row[] rows = new Row[values.length];
        for (int m = 0; m < rows.length; m++) {
            rows[m] = baseline.row(whitening.apply(cases.inputs()[m]), cases.labels()[m], values[m]);
        }
        return network == null ? Network.without(cases.kind(), rows, cumulative) : network.evaluate(rows, cumulative);
    }

    byte[] toBytes() {
        Bytes out = new Bytes();
        whitening.write(out);
        out.doubles(link.low(), link.high());
        baseline.write(out);
        out.integer(network == null ? 0 : 1);
        if (network != null) {
            network.write(out);
        }
        return out.toArray();
    }

    static FittedLaw read(ByteBuffer in) {
        Whitening whitening = Whitening.read(in);
        double[] bounds = Bytes.doubles(in);
        Baseline baseline = Baseline.read(in);
        return new FittedLaw(
                whitening, new Link(bounds[0], bounds[1]), baseline, in.getInt() == 0 ? null : Network.read(in));
    }
}
