package org.epabc.bench.experiments;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.List;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** The paper's third figure: the posterior means against the number of passes, under two schedulers. */
final class Convergence {
    private static final BasicStroke DASHED =
            new BasicStroke(1.3f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 3}, 0);

    private Convergence() {}

    static Figure draw(List<Run> runs) {
        return new Figure(480, 380, List.of(panel(runs, 0, "log nu"), panel(runs, 1, "log c")));
    }

    private static JFreeChart panel(List<Run> runs, int parameter, String name) {
        XYSeriesCollection data = new XYSeriesCollection();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setLegendItemLabelGenerator((dataset, r) -> runs.get(r).scheduler());
        for (int r = 0; r < runs.size(); r++) {
            Run run = runs.get(r);
            XYSeries series = new XYSeries(r);
            for (double[] step : run.path()) {
                series.add(step[0], step[1 + parameter]);
            }
            data.addSeries(series);
            boolean sequential = run.scheduler().equals(Run.SEQUENTIAL);
            renderer.setSeriesPaint(r, sequential ? new Color(0xaaaaaa) : Color.BLACK);
            renderer.setSeriesStroke(r, sequential ? new BasicStroke(2) : DASHED);
            renderer.setSeriesVisibleInLegend(r, run.seed() == 1);
        }
        return Figure.panel(data, "passes", "posterior mean of " + name, renderer, true);
    }
}
