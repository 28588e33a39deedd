# What poisson.epabc was trained from.
model: poisson
data: data.csv
prior: {rate: "lognormal(1, 0.5)"}
accuracy: 0.3
