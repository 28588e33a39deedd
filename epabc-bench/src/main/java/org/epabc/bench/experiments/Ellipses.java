package org.epabc.bench.experiments;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.List;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.DefaultXYDataset;

/** The paper's first figure: the 50% credible ellipse of EP's Gaussian at each epsilon. */
final class Ellipses {
    /** The square root of the median of a chi-square law with two degrees of freedom. */
    private static final double RADIUS = Math.sqrt(2 * Math.log(2));

    private static final int POINTS = 200;
    private static final Color[] COLOURS = {new Color(0xe69f00), new Color(0x0072b2), Color.BLACK};

    private Ellipses() {}

    static Figure draw(List<Run> runs) {
        DefaultXYDataset data = new DefaultXYDataset();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
        for (int r = 0; r < runs.size(); r++) {
            data.addSeries("epsilon " + runs.get(r).epsilon(), outline(runs.get(r)));
            renderer.setSeriesPaint(r, COLOURS[r % COLOURS.length]);
            renderer.setSeriesStroke(r, new BasicStroke(2));
        }
        return new Figure(600, 440, List.of(Figure.panel(data, "log nu", "log c", renderer, true)));
    }

    /** The abscissas and the ordinates of a closed curve that holds half of the Gaussian. */
    static double[][] outline(Run run) {
        double lag = Math.acos(run.correlation());
        double[][] outline = new double[2][POINTS + 1];
        for (int p = 0; p <= POINTS; p++) {
            double angle = 2 * Math.PI * p / POINTS;
            outline[0][p] = run.mean()[0] + RADIUS * run.sd(0) * Math.cos(angle);
            outline[1][p] = run.mean()[1] + RADIUS * run.sd(1) * Math.cos(angle + lag);
        }
        return outline;
    }
}
