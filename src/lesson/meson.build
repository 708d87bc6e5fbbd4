sources = files(
  'hw-goal.c',
  'hw-lesson-reply.c',
  'hw-lesson-step.c',
  'hw-lesson.c',
  'hw-stage.c',
)

lesson = declare_dependency(
  link_with: static_library('hw-lesson', sources, dependencies: study),
  dependencies: study,
)
