/** A step of the build, which no run loads. */
@NullMarked
package org.epabc.internal.cli.packaging;

import org.jspecify.annotations.NullMarked;
