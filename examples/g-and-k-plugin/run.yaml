# Build the plugin first, with `mvn package` in this folder.
# data.csv holds 200 values simulated at a = 3, b = 1, g = 2 and k = 0.5.
plugins: [target]
model: g-and-k
data: data.csv
prior:
  a: normal(2, 2)
  b: lognormal(0, 1)
  g: normal(1, 1)
  k: uniform(0, 2)
