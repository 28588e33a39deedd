/** What it costs to keep a simulator in another process. */
@NullMarked
package org.epabc.bench.bridge;

import org.jspecify.annotations.NullMarked;
