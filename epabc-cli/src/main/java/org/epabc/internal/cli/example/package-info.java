/** The commands {@code simulate} and {@code init}, which make data and run files from a model. */
@NullMarked
package org.epabc.internal.cli.example;

import org.jspecify.annotations.NullMarked;
