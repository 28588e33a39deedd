# The invented rainfall of run.yaml, with margins that vary smoothly over the region. places.csv has the 40 gauges, and
# then a town and a grid with no data. Each of them gets return levels, in the report's map and in return-levels.csv.
model:
  name: schlather-pairwise
  stations: places.csv
  location: 1 + x + y
  scale: 1 + x
data: rainfall.csv
prior:
  smoothness: lognormal(0, 0.5)
  range: lognormal(2, 1)
