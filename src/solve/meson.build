sources = files(
  'hw-general.c',
  'hw-plain-fixed.c',
  'hw-plain.c',
)
subdir('direct')
subdir('stationary')
subdir('sojourn')
subdir('transient')

solve = declare_dependency(
  link_with: static_library('hw-solve', sources, dependencies: result),
  dependencies: result,
)
