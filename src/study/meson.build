sources = files(
  'hw-cache.c',
  'hw-check.c',
  'hw-fit-adopt.c',
  'hw-ideal.c',
  'hw-log-text.c',
  'hw-log-warnings.c',
  'hw-paper.c',
  'hw-plan-scenario.c',
  'hw-plan-text.c',
  'hw-recovery.c',
  'hw-replay-measures.c',
  'hw-sweep-curves.c',
  'hw-sweep-range.c',
  'hw-sweep-table.c',
  'hw-sweep.c',
  'hw-transient-table.c',
)

study = declare_dependency(
  link_with: static_library('hw-study', sources, dependencies: scenario),
  dependencies: scenario,
)
