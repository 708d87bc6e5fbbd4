sources = files(
  'hw-days.c',
  'hw-family.c',
  'hw-family-shifts.c',
  'hw-plan.c',
  'hw-plan-problem.c',
  'hw-plan-search.c',
  'hw-platform.c',
  'hw-profile.c',
)

plan = declare_dependency(
  link_with: static_library('hw-plan', sources, dependencies: search),
  dependencies: search,
)
