sources += files(
  'hw-cost-panel.c',
  'hw-course-panel.c',
  'hw-lesson-panel.c',
  'hw-lesson-printer.c',
  'hw-levels-panel.c',
  'hw-pin-panel.c',
  'hw-promise-panel.c',
  'hw-replies.c',
  'hw-sidebar.c',
  'hw-slider.c',
  'hw-traffic-panel.c',
  'hw-units-panel.c',
)
