/** The summary statistics of one year's field. */
@NullMarked
package org.epabc.extremes.internal.summary;

import org.jspecify.annotations.NullMarked;
