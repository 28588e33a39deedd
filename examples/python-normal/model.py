def simulate(theta, n, rng):
    """Draws n observations. theta maps each parameter's name to its value, and rng is a seeded numpy Generator."""
    return rng.normal(theta["mean"], theta["sd"], n)
