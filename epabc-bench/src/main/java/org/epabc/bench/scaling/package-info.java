/** The speed-up with the number of cores: measured as far as the machine goes, and projected beyond. */
@NullMarked
package org.epabc.bench.scaling;

import org.jspecify.annotations.NullMarked;
