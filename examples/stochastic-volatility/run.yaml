# A hidden Markov model, fitted by the composite likelihood of pairs.
# The data are simulated, by `epabc simulate`, at level 0, persistence 0.8 and sd 0.6.
model: stochastic-volatility
data: data.csv
prior:
  level: normal(0, 1)
  persistence: uniform(0, 1)
  sd: lognormal(-0.5, 0.5)
epsilon: 0.4
