# Every key of format 1 but plugins. This file stands for users' run files, so it never changes.
model: {name: normal, column: no}
data: data.csv
prior:
  mean: normal(0, 2)
  sd: lognormal(0, 0.5)
epsilon: 0.3
seed: 7
accuracy: 0.1
max-simulations: 1_000_000_000
max-time: 2h
max-passes: 100
simulator-timeout: 10m
damping: 0.5
norm: maximum
scale-summaries: false
refine: true
adjust: none
family: gaussian
scheduler: {name: block-parallel, block: 3}
updater: recycling
summary: identity
executor: threads
tables: {delimiter: semicolon, decimal: comma}
