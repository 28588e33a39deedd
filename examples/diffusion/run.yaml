# A choice beside a response time, with a few guesses among the trials.
# The data are simulated, by `epabc simulate`, at drift 1, boundary 1.5, start 0.5 and nondecision 0.3.
model: {name: diffusion, lapse: 0.05, longest: 5}
data: data.csv
prior:
  drift: normal(0, 2)
  boundary: lognormal(0.5, 0.5)
  start: uniform(0, 1)
  nondecision: lognormal(-1, 0.5)
