sources = files(
  'hw-course.c',
  'hw-curve.c',
  'hw-distribution.c',
  'hw-inversion.c',
  'hw-measure.c',
  'hw-poisson-mixture.c',
  'hw-solution.c',
)
subdir('customer')
subdir('general')
subdir('tuned')

solve = declare_dependency(
  link_with: static_library('hw-solve', sources, dependencies: model),
  dependencies: model,
)
