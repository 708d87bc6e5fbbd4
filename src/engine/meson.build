sources = files(
  'hw-engine.c',
  'hw-estimate.c',
  'hw-pricer.c',
  'hw-solve.c',
)

engine = declare_dependency(
  link_with: static_library('hw-engine', sources, dependencies: simulate),
  dependencies: simulate,
)
