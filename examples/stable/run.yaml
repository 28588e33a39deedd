# Heavy tails, and a law with no closed-form density.
# The data are simulated, by `epabc simulate`, at alpha 1.6, beta 0.3, scale 0.5 and location 0.
model: stable
data: data.csv
prior:
  alpha: uniform(0, 2)
  beta: uniform(-1, 1)
  scale: lognormal(0, 1)
  location: normal(0, 1)
epsilon: 0.1
