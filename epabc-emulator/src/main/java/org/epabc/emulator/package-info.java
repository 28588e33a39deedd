/** The bundled learner of likelihoods. */
@NullMarked
package org.epabc.emulator;

import org.jspecify.annotations.NullMarked;
