trained: level.epabc
data: data.csv
prior: {mean: "normal(0, 2)"}
accuracy: 0.3
forecast: 2
