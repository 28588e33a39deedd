/** Fits a model from Java code. Start at {@link org.epabc.library.EpAbc}. */
@NullMarked
package org.epabc.library;

import org.jspecify.annotations.NullMarked;
