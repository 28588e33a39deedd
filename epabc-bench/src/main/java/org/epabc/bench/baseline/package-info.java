/** Standard ABC on whole data sets, timed beside EP-ABC at equal error. */
@NullMarked
package org.epabc.bench.baseline;

import org.jspecify.annotations.NullMarked;
