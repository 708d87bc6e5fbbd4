sources = files(
  'hw-controller-fixed.c',
  'hw-controller-thresholds.c',
  'hw-customer-heap.c',
  'hw-ensemble-promise.c',
  'hw-ensemble-runs.c',
  'hw-ensemble.c',
  'hw-estimator.c',
  'hw-random.c',
  'hw-replay.c',
  'hw-run.c',
  'hw-sample.c',
  'hw-simulator.c',
  'hw-source-record.c',
  'hw-source-workload.c',
  'hw-tally.c',
  'hw-trace.c',
  'hw-waiting-line.c',
)

simulate = declare_dependency(
  link_with: static_library('hw-simulate', sources, dependencies: solve),
  dependencies: solve,
)
