/** This copy of epabc: its version, its plugins and its optional parts. */
@NullMarked
package org.epabc.internal.cli.installation;

import org.jspecify.annotations.NullMarked;
