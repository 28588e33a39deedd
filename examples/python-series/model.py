import numpy as np

POPULATION = 2000
STEPS_A_DAY = 4


def simulate(theta, n, rng, length):
    """Draws n outbreaks of `length` days, each at its own parameter values. Only a share of the new cases is seen."""
    susceptible = np.full(n, POPULATION - 5)
    infected = np.full(n, 5)
    reported = np.empty((n, length))
    for day in range(length):
        before = susceptible
        for _ in range(STEPS_A_DAY):
            caught = rng.binomial(susceptible, -np.expm1(-theta["infection"] * infected / POPULATION / STEPS_A_DAY))
            recovered = rng.binomial(infected, -np.expm1(-theta["recovery"] / STEPS_A_DAY))
            susceptible = susceptible - caught
            infected = infected + caught - recovered
        reported[:, day] = rng.poisson(theta["report"] * (before - susceptible))
    return reported
