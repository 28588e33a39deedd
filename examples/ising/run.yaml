# Besag's pseudo-likelihood: each spin given its neighbours. Cells with equal sums of neighbours share simulations.
# The data are a 20 by 20 lattice, simulated by `epabc simulate` at field 0.1 and coupling 0.25.
model: ising
data: data.csv
prior:
  field: normal(0, 0.5)
  coupling: normal(0, 0.5)
epsilon: 0
