# A composite likelihood of pairs of years. It is too confident: see docs/calibration.md for the adjustment.
# Data: the level of Lake Huron in feet less 579, 1875-1972 (R's `LakeHuron`, from Brockwell and Davis).
model: ar1-blocks
data: lake-huron.csv
prior:
  intercept: normal(0, 1)
  slope: uniform(-1, 1)
  sd: lognormal(0, 1)
epsilon: 0.2
