package org.epabc.extremes.internal.margins;

import org.apache.commons.math3.util.FastMath;

/** The log density of one value, with its derivatives in the location, the scale and the shape. Not thread-safe. */
public final class GevDerivatives {
    /** Below this product of the shape and the standardised value, the closed forms cancel and series take over. */
    private static final double SMALL = 1e-3;

    public final double[] gradient = new double[3];

    /** Minus the second derivatives. */
    public final double[][] information = new double[3][3];

    private double lastScale = 1;
    private double logScale;

    /** Fills the derivatives and returns the log density. Outside the law's support it returns minus infinity. */
    public double at(double y, double location, double scale, double shape) {
        double perScale = 1 / scale;
        double x = (y - location) * perScale;
        double u = shape * x;
        if (!(scale > 0 && u > -1 && Gev.allowsShape(shape))) {
            return Double.NEGATIVE_INFINITY;
        }
        // The log of the unit Frechet value, and its first two derivatives in the shape.
        double v = 1 / (1 + u);
        double log;
        double first;
        double second;
        if (Math.abs(u) < SMALL) {
            log = x * (1 + u * (-0.5 + u * (1.0 / 3 + u * (-0.25 + 0.2 * u))));
            first = x * x * (-0.5 + u * (2.0 / 3 + u * (-0.75 + 0.8 * u)));
            second = x * x * x * (2.0 / 3 + u * (-1.5 + 2.4 * u));
        } else {
            log = FastMath.log(1 + u) / shape;
            first = (x * v - log) / shape;
            second = -(x * x * v * v + 2 * first) / shape;
        }
        double inverse = FastMath.exp(-log);
        double slope = inverse - 1 - shape;
        double byX = slope * v;
        double byXx = -(inverse + slope * shape) * v * v;
        double byXShape = -(inverse * first + 1 + x * byX) * v;
        gradient[0] = -byX * perScale;
        gradient[1] = -(1 + x * byX) * perScale;
        gradient[2] = slope * first - log;
        information[0][0] = -byXx * perScale * perScale;
        information[0][1] = information[1][0] = -(byX + x * byXx) * perScale * perScale;
        information[1][1] = -(1 + x * (2 * byX + x * byXx)) * perScale * perScale;
        information[0][2] = information[2][0] = byXShape * perScale;
        information[1][2] = information[2][1] = x * byXShape * perScale;
        information[2][2] = (inverse * first + 2) * first - slope * second;
        if (scale != lastScale) {
            lastScale = scale;
            logScale = FastMath.log(scale);
        }
        return -logScale - (1 + shape) * log - inverse;
    }
}
