sources = files(
  'hw-run.c',
  'hw-simulator.c',
  'hw-tally.c',
)

simulate = declare_dependency(
  link_with: static_library('hw-simulate', sources, dependencies: solve),
  dependencies: solve,
)
