package org.epabc.emulator;

import org.epabc.api.Emulator;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Autoregression;
import org.epabc.emulator.internal.network.Architecture;
import org.epabc.emulator.internal.network.Cells;
import org.epabc.emulator.internal.network.Propagation;
import org.epabc.emulator.internal.network.RecurrentNetwork;
import org.epabc.emulator.internal.network.RowInputs;
import org.epabc.emulator.internal.network.Scorer;

/** A fitted law along some series. */
final class LawMemory implements Emulator.Memory {
    private final RowInputs inputs;
    private final Cells cells;
    private final Propagation head;
    private final Scorer scorer;
    private int size;

    LawMemory(Autoregression regression, RecurrentNetwork network) {
        inputs = new RowInputs(regression);
        cells = new Cells(network);
        head = new Propagation(network.head());
        scorer = new Scorer(
                regression.shape().kind(),
                regression.shape().link(),
                network.head().architecture().head());
    }

    @Override
    public void start(double[][] parameters, int count) {
        size = count;
        inputs.start(parameters, size);
        cells.forget();
    }

    @Override
    public void at(double[][] given) {
        inputs.at(given, cells.inputs(), 0);
        int columns = Architecture.roundUp(size, Kernel.COLUMNS);
        cells.encode(columns);
        cells.update(0, columns);
        scorer.at(head.forward(cells.forHead(), inputs.places(), size), inputs.location(), inputs.logScale(), size);
    }

    @Override
    public void logDensities(double[] values, double[] into) {
        scorer.logDensities(values, into);
    }

    @Override
    public void cdfs(double[] values, double[] into) {
        scorer.cdfs(values, into);
    }

    @Override
    public void advance(double[] values) {
        inputs.advance(values, scorer.precision());
        cells.advance();
    }
}
