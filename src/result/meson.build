sources = files(
  'hw-curve.c',
  'hw-distribution.c',
  'hw-laplace-distribution.c',
  'hw-measure.c',
  'hw-poisson-mixture.c',
  'hw-solution.c',
  'hw-transient.c',
)

result = declare_dependency(
  link_with: static_library('hw-result', sources, dependencies: model),
  dependencies: model,
)
