# Yearly maxima of daily rainfall (mm) at 40 stations, whose x and y are in km. Nothing here was measured: the stations
# and their margins are invented, and the values were drawn by `epabc simulate --like` at smoothness 1 and range 12,
# then rounded to 0.1 mm. docs/spatial-extremes.md shows how to run the real Swiss data.
model: {name: schlather, stations: stations.csv, margins: gev}
data: rainfall.csv
prior:
  smoothness: lognormal(0, 0.5)
  range: lognormal(2, 1)
