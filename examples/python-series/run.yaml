# An outbreak whose simulator, in Python, draws whole series. The numbers of susceptible and infected are hidden.
# The data are simulated, at infection 0.8, recovery 0.3 and report 0.4.
model:
  name: external
  script: model.py
  parameters: {infection: positive, recovery: positive, report: probability}
  factor: series
  vectorised: true
  column: cases
data: outbreak.csv
prior:
  infection: lognormal(0, 0.5)
  recovery: lognormal(-1.2, 0.3)
  report: uniform(0, 1)
derived:
  r0: infection / recovery
forecast: 7
