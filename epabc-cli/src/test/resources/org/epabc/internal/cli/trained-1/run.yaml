trained: poisson.epabc
data: data.csv
prior: {rate: "gamma(2, 1)"}
accuracy: 0.3
