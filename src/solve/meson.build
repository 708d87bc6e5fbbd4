sources = files(
  'hw-course.c',
  'hw-curve.c',
  'hw-distribution.c',
  'hw-inversion.c',
  'hw-measure.c',
  'hw-poisson-mixture.c',
  'hw-poisson-sum.c',
  'hw-solution.c',
)
kernels = []
subdir('customer')
subdir('general')
subdir('tuned')

solve = declare_dependency(
  link_with: static_library('hw-solve', sources, link_with: kernels, dependencies: model),
  dependencies: model,
)
