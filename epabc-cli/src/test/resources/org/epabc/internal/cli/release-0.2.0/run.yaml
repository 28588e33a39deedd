# The keys that 0.2.0 added. This file stands for users' run files, so it never changes.
model: {name: normal, column: y}
data: data.csv
group: site
prior:
  mean: {mean: "normal(0, 3)", sd: "lognormal(0, 0.4)"}
  sd: {by: dose, each: "lognormal(0, 0.3)"}
constraints: ["sd[low] < sd[high]"]
likelihood: learned
emulator: network
seed: 7
accuracy: 0.2
