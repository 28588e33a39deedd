model: {name: external, script: model.py, parameters: {mean: real}, factor: series, vectorised: true}
data: train.csv
prior: {mean: "normal(0, 2)"}
emulator: {name: network, cells: 4, units: 8, parts: 2}
accuracy: 0.15
