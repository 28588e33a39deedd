# A chaotic population that is seen only through counts.
# The data are simulated, by `epabc simulate`, at growth 3.8, noise 0.3 and scale 10.
model: ricker
data: data.csv
prior:
  growth: normal(3.5, 0.7)
  noise: lognormal(-1, 0.7)
  scale: lognormal(2, 0.7)
