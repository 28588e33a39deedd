/** The bundled IID, Markov, conditional and composite-likelihood models. They use nothing but the public API. */
@NullMarked
package org.epabc.examples;

import org.jspecify.annotations.NullMarked;
