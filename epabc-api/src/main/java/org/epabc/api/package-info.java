/**
 * The interfaces that plugins implement. Start at {@link org.epabc.api.Plugin}, or at {@link org.epabc.api.Model} for a
 * new model.
 *
 * <p>Three rules hold throughout. Nothing is null unless it is marked so. An array that is passed in or returned is
 * read-only unless it is described as a buffer. All randomness comes from the generator that is passed in, which is how
 * one seed gives the same bits on any number of threads.
 *
 * <p>Later releases only add to this package: default methods, constants of enums, kinds of factor, and components of
 * records, which keep their older constructors.
 */
@NullMarked
package org.epabc.api;

import org.jspecify.annotations.NullMarked;
