/** The commands {@code list} and {@code describe}, which show what the plugins declare. */
@NullMarked
package org.epabc.internal.cli.catalogue;

import org.jspecify.annotations.NullMarked;
