# An AR(1) series whose simulator is written in Python.
# Data: the level of Lake Huron in feet less 579, 1875-1972 (R's `LakeHuron`, from Brockwell and Davis).
model:
  name: external
  script: model.py
  parameters: {intercept: real, slope: real, sd: positive}
  factor: markov
  column: level
data: lake-huron.csv
prior:
  intercept: normal(0, 1)
  slope: normal(0, 1)
  sd: lognormal(0, 1)
epsilon: 0.1
