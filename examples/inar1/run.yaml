# A Markov series of counts: years that follow equal counts share their simulations.
# Data: great inventions and discoveries each year, 1860-1959 (R's `discoveries`, from the World Almanac 1975).
model: inar1
data: discoveries.csv
prior:
  survival: uniform(0, 1)
  rate: lognormal(0, 2)
epsilon: 0
