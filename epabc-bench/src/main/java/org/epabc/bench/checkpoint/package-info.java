/** What saving a run as it goes costs. */
@NullMarked
package org.epabc.bench.checkpoint;

import org.jspecify.annotations.NullMarked;
