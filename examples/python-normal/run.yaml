# A normal model whose simulator is written in Python.
# Data: Michelson's 1879 measurements of the speed of light, in km/s less 299,000 (R's `morley`).
model:
  name: external
  script: model.py
  parameters: {mean: real, sd: positive}
data: speed-of-light.csv
prior:
  mean: normal(800, 200)
  sd: lognormal(4, 1.5)
