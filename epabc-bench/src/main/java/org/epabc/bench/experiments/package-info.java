/** The three figures of the paper's application to the Swiss rainfall. */
@NullMarked
package org.epabc.bench.experiments;

import org.jspecify.annotations.NullMarked;
