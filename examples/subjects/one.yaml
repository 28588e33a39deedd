# The first subject of data.csv alone, with a drift for each difficulty.
model: {name: diffusion, lapse: 0.05, longest: 5}
data: one.csv
prior:
  drift: {by: difficulty, each: "normal(0, 2)"}
  boundary: lognormal(0.5, 0.5)
  start: fixed(0.5)
  nondecision: lognormal(-1, 0.5)
accuracy: 0.2
