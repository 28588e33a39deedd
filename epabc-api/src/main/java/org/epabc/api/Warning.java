package org.epabc.api;

/**
 * Something that the user should know about a result.
 *
 * @param code a short, stable name for this kind of warning, such as {@code missing-values}
 * @param message what was found, as a sentence
 * @param advice what to do about it, as a sentence
 */
public record Warning(String code, String message, String advice) {
    @Override
    public String toString() {
        return message + " " + advice;
    }
}
