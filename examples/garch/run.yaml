# Each value is simulated given the whole observed past.
# The data are simulated, by `epabc simulate`, at omega 0.3, alpha 0.3 and beta 0.4.
model: garch
data: data.csv
prior:
  omega: lognormal(-1, 0.5)
  alpha: uniform(0, 1)
  beta: uniform(0, 1)
epsilon: 0.2
