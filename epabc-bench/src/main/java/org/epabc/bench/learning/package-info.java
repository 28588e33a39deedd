/** The cost of training an emulator. */
@NullMarked
package org.epabc.bench.learning;

import org.jspecify.annotations.NullMarked;
