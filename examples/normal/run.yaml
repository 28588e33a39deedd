# Independent values: all 100 sites share one set of simulations.
# Data: Michelson's 1879 measurements of the speed of light, in km/s less 299,000 (R's `morley`).
model: normal
data: speed-of-light.csv
prior:
  mean: normal(800, 200)
  sd: lognormal(4, 1.5)
epsilon: 10
