def simulate(theta, n, rng, length):
    level = theta["mean"] + rng.normal(size=n)
    return level[:, None] + rng.normal(size=(n, length))
