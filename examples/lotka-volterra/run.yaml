# A costly simulator: a draw is hundreds of births and deaths. Epsilon is a distance in animals.
# The data are simulated, by `epabc simulate`, at birth 0.4, predation 0.005 and death 0.3.
model: lotka-volterra
data: data.csv
prior:
  birth: lognormal(-1, 1)
  predation: lognormal(-5, 1)
  death: lognormal(-1, 1)
epsilon: 3
