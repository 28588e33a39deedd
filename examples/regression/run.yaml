# Each row has its own covariates, and so its own simulator.
# The data are simulated, by `epabc simulate`, at intercept 1, x1 0.5, x2 -1 and sd 0.8.
model: {name: regression, response: y, covariates: [x1, x2]}
data: data.csv
prior:
  intercept: normal(0, 2)
  x1: normal(0, 2)
  x2: normal(0, 2)
  sd: lognormal(0, 1)
epsilon: 0.2
