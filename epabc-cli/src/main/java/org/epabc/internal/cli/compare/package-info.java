/** {@code epabc compare}: the evidences, Bayes factors and posteriors of finished runs. */
@NullMarked
package org.epabc.internal.cli.compare;

import org.jspecify.annotations.NullMarked;
