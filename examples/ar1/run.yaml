# A Markov series: each year is simulated from the year before.
# Data: the level of Lake Huron in feet less 579, 1875-1972 (R's `LakeHuron`, from Brockwell and Davis).
model: ar1
data: lake-huron.csv
prior:
  intercept: normal(0, 1)
  slope: normal(0, 1)
  sd: lognormal(0, 1)
epsilon: 0.1
