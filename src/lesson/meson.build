sources = files(
  'hw-balance.c',
  'hw-class-list.c',
  'hw-expression.c',
  'hw-formula.c',
  'hw-goal.c',
  'hw-homework.c',
  'hw-lesson-reply.c',
  'hw-lesson-source.c',
  'hw-lesson-step.c',
  'hw-lesson-text.c',
  'hw-lesson.c',
  'hw-marks.c',
  'hw-response.c',
  'hw-stage.c',
  'hw-working.c',
)

lesson = declare_dependency(
  link_with: static_library('hw-lesson', sources, dependencies: study),
  dependencies: study,
)
