/** What a run writes: the result, the tables and the progress line. */
@NullMarked
package org.epabc.internal.cli.output;

import org.jspecify.annotations.NullMarked;
