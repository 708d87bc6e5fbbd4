sources = files(
  'hw-cache.c',
  'hw-course-table.c',
  'hw-lesson-step.c',
  'hw-lesson.c',
  'hw-measure-table.c',
  'hw-paper.c',
  'hw-sweep.c',
)

study = declare_dependency(
  link_with: static_library('hw-study', sources, dependencies: scenario),
  dependencies: scenario,
)
