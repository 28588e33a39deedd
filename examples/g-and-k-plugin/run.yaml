# Build the plugin first, with `mvn package` in this folder.
# data.csv holds 200 values simulated at a = 3, b = 1, g = 2 and k = 0.5.
plugins: [target]
model: g-and-k
data: data.csv
prior:
  a: uniform(0, 10)
  b: uniform(0, 10)
  g: uniform(0, 10)
  k: uniform(0, 10)
epsilon: 0.2
