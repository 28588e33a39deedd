def simulate(theta, n, rng, previous):
    """Draws n values that could follow the row `previous`, which has one number for each fitted column."""
    return rng.normal(theta["intercept"] + theta["slope"] * previous[0], theta["sd"], n)
