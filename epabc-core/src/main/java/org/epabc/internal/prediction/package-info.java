/** What the posterior predicts, beside the data: leave-one-out, quantile residuals with their tests, and plots. */
@NullMarked
package org.epabc.internal.prediction;

import org.jspecify.annotations.NullMarked;
