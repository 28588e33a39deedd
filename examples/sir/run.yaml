# A whole series is simulated at once, since the numbers of susceptible and infected are hidden.
# The data are simulated, by `epabc simulate`, at infection 1.5, recovery 0.4 and report 0.6.
model: {name: sir, population: 1000}
data: data.csv
prior:
  infection: lognormal(0, 0.7)
  recovery: lognormal(-1, 0.7)
  report: uniform(0, 1)
derived:
  r0: infection / recovery
