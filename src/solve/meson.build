sources = files(
  'hw-empty.c',
  'hw-general.c',
  'hw-plain-fixed.c',
  'hw-plain.c',
)
subdir('stationary')
subdir('sojourn')
subdir('transient')
subdir('direct')

solve = declare_dependency(
  link_with: static_library('hw-solve', sources, dependencies: result),
  dependencies: result,
)
