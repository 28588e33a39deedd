/** Comparisons with other people's software. They call a peer that is installed, and say so when it is not. */
@NullMarked
package org.epabc.bench.peers;

import org.jspecify.annotations.NullMarked;
