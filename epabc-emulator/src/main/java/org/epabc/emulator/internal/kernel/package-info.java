/** The loops in which training and evaluation spend their time. */
@NullMarked
package org.epabc.emulator.internal.kernel;

import org.jspecify.annotations.NullMarked;
