/** The commands {@code run} and {@code calibrate}, which fit a run file. */
@NullMarked
package org.epabc.internal.cli.fitting;

import org.jspecify.annotations.NullMarked;
