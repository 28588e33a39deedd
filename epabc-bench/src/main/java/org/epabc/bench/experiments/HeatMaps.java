package org.epabc.bench.experiments;

import java.awt.Color;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.xy.DefaultXYZDataset;

/** The paper's second figure: how far the correlation function lies from that at {@code (nu, c) = (8, 4)}. */
final class HeatMaps {
    private static final double NU = 8;
    private static final double C = 4;
    private static final int CELLS = 100;

    /** Viridis, from near to far. Each colour covers a factor of two, and the first ends at a distance of 0.5. */
    private static final int[] COLOURS = {0xfde725, 0x90d743, 0x35b779, 0x21918c, 0x31688e, 0x443983, 0x440154};

    private static final int LOWEST = -2;

    private record Span(String label, double low, double high) {
        double cell() {
            return (high - low) / CELLS;
        }

        double centre(int index) {
            return low + (index + 0.5) * cell();
        }
    }

    private HeatMaps() {}

    static Figure draw() {
        JFreeChart natural = panel(new Span("nu", 0.5, 20), new Span("c", 1, 14), x -> x, NU, C);
        JFreeChart log =
                panel(new Span("log nu", -0.5, 4), new Span("log c", 0, 3.2), Math::exp, Math.log(NU), Math.log(C));
        return new Figure(480, 400, List.of(natural, log));
    }

    private static JFreeChart panel(Span x, Span y, DoubleUnaryOperator toNatural, double markX, double markY) {
        LookupPaintScale scale = scale();
        XYBlockRenderer renderer = new XYBlockRenderer();
        renderer.setBlockWidth(x.cell());
        renderer.setBlockHeight(y.cell());
        renderer.setPaintScale(scale);
        JFreeChart chart = Figure.panel(grid(x, y, toNatural), x.label(), y.label(), renderer, false);
        XYPlot plot = chart.getXYPlot();
        plot.getDomainAxis().setRange(x.low(), x.high());
        plot.getRangeAxis().setRange(y.low(), y.high());
        plot.addAnnotation(new XYTextAnnotation("+", markX, markY));
        PaintScaleLegend legend = new PaintScaleLegend(scale, Figure.axis("log2 of the distance"));
        legend.setPosition(RectangleEdge.RIGHT);
        legend.setMargin(8, 4, 44, 8);
        chart.addSubtitle(legend);
        chart.setAntiAlias(false);
        chart.setTextAntiAlias(true);
        return chart;
    }

    private static DefaultXYZDataset grid(Span x, Span y, DoubleUnaryOperator toNatural) {
        CorrelationDistance distance = new CorrelationDistance(NU, C);
        double[][] cells = new double[3][CELLS * CELLS];
        for (int k = 0; k < CELLS * CELLS; k++) {
            cells[0][k] = x.centre(k / CELLS);
            cells[1][k] = y.centre(k % CELLS);
            double value = distance.to(toNatural.applyAsDouble(cells[0][k]), toNatural.applyAsDouble(cells[1][k]));
            cells[2][k] = Math.max(LOWEST, Math.min(LOWEST + COLOURS.length, Math.log(value) / Math.log(2)));
        }
        DefaultXYZDataset data = new DefaultXYZDataset();
        data.addSeries("distance", cells);
        return data;
    }

    private static LookupPaintScale scale() {
        LookupPaintScale scale = new LookupPaintScale(LOWEST, LOWEST + COLOURS.length, Color.WHITE);
        for (int band = 0; band < COLOURS.length; band++) {
            scale.add(LOWEST + band, new Color(COLOURS[band]));
        }
        return scale;
    }
}
