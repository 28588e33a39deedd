package org.epabc.bench.scaling;

import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYLineAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.CombinedRangeXYPlot;
import org.jfree.chart.plot.DefaultDrawingSupplier;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Speed-up against threads, in one panel for each model. */
final class SpeedUpPlot {
    /** Okabe and Ito's, which colour-blind readers can tell apart. */
    private static final int[] COLOURS = {
        0x56b4e9, 0x0072b2, 0x009e73, 0xe69f00, 0xd55e00, 0xcc79a7, 0x000000, 0xf0e442, 0x999999
    };

    private final int cores;
    private final Map<String, XYSeriesCollection> panels = new LinkedHashMap<>();

    SpeedUpPlot(int cores) {
        this.cores = cores;
    }

    void add(String model, String line, int threads, double speedUp) {
        XYSeriesCollection lines = panels.computeIfAbsent(model, unused -> new XYSeriesCollection());
        if (lines.getSeriesIndex(line) < 0) {
            lines.addSeries(new XYSeries(line));
            lines.getSeries(line).add(1, 1);
        }
        lines.getSeries(line).add(threads, speedUp);
    }

    void save(Path file) throws IOException {
        NumberAxis speedUp = new NumberAxis("speed-up (grey: ideal)");
        // Noise can put a point above the ideal, and it must still show.
        double highest = panels.values().stream()
                .mapToDouble(lines -> lines.getRangeUpperBound(false))
                .reduce(cores, Math::max);
        speedUp.setRange(0.7, 1.08 * highest);
        CombinedRangeXYPlot plot = new CombinedRangeXYPlot(speedUp);
        plot.setGap(24);
        panels.forEach((model, lines) ->
                plot.add(panel(model, lines, plot.getSubplots().isEmpty())));
        JFreeChart chart = new JFreeChart(plot);
        chart.setBackgroundPaint(Color.WHITE);
        ChartUtils.saveChartAsPNG(file.toFile(), chart, 900, 420);
    }

    private XYPlot panel(String model, XYSeriesCollection lines, boolean inLegend) {
        NumberAxis threads = new NumberAxis("threads, " + model);
        threads.setRange(0.9, 1.05 * cores);
        threads.setStandardTickUnits(NumberAxis.createIntegerTickUnits());
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
        renderer.setDefaultSeriesVisibleInLegend(inLegend);
        for (int k = 0; k < lines.getSeriesCount(); k++) {
            renderer.setSeriesPaint(k, new Color(COLOURS[k % COLOURS.length]));
            renderer.setSeriesShape(k, DefaultDrawingSupplier.DEFAULT_SHAPE_SEQUENCE[k]);
            renderer.setSeriesStroke(k, new BasicStroke(2));
        }
        XYPlot panel = new XYPlot(lines, threads, null, renderer);
        panel.addAnnotation(new XYLineAnnotation(1, 1, cores, cores, new BasicStroke(1), Color.GRAY));
        return panel;
    }
}
