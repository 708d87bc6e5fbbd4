sources = files(
  'hw-controller-fixed.c',
  'hw-controller-thresholds.c',
  'hw-ensemble.c',
  'hw-estimator.c',
  'hw-random.c',
  'hw-replay.c',
  'hw-run.c',
  'hw-sample.c',
  'hw-simulator.c',
  'hw-source-poisson.c',
  'hw-source-record.c',
  'hw-tally.c',
  'hw-trace.c',
)

simulate = declare_dependency(
  link_with: static_library('hw-simulate', sources, dependencies: solve),
  dependencies: solve,
)
