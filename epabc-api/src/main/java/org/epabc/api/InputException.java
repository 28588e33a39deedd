package org.epabc.api;

/** Bad input. The message, which users see without a stack trace, names the place, the cause and the way out. */
public class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
