# Counts are matched exactly, so ABC adds no error. Try --set family=gamma, where the prior is conjugate.
# Data: great inventions and discoveries each year, 1860-1959 (R's `discoveries`, from the World Almanac 1975).
model: poisson
data: discoveries.csv
prior:
  rate: gamma(2, 0.5)
epsilon: 0
