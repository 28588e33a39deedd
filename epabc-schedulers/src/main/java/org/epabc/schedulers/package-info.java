/** The bundled orders of site updates. */
@NullMarked
package org.epabc.schedulers;

import org.jspecify.annotations.NullMarked;
