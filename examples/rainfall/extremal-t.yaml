# The invented rainfall of run.yaml, under the extremal-t process. It was drawn from Schlather's, which has df = 1.
# With no epsilon the likelihood is learned. The report ends with return levels and joint risks.
model: {name: extremal-t, stations: stations.csv, return-periods: [10, 100]}
data: rainfall.csv
prior:
  smoothness: lognormal(0, 0.5)
  range: lognormal(3, 1)
  df: lognormal(1, 1)
accuracy: 0.2
