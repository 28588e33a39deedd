/** The observed chunks under a trained likelihood. */
@NullMarked
package org.epabc.internal.likelihood.learned;

import org.jspecify.annotations.NullMarked;
