sources = files(
  'hw-cache.c',
  'hw-check.c',
  'hw-course-table.c',
  'hw-fit-adopt.c',
  'hw-fit.c',
  'hw-goal.c',
  'hw-lesson-reply.c',
  'hw-lesson-step.c',
  'hw-lesson.c',
  'hw-log-layout.c',
  'hw-log-outline.c',
  'hw-log-row.c',
  'hw-log-text.c',
  'hw-log-words.c',
  'hw-log.c',
  'hw-measure-table.c',
  'hw-paper.c',
  'hw-recovery.c',
  'hw-replay-measures.c',
  'hw-stage.c',
  'hw-sweep.c',
)

study = declare_dependency(
  link_with: static_library('hw-study', sources, dependencies: scenario),
  dependencies: scenario,
)
