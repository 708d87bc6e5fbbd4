sources += files(
  'hw-ctmc-course.c',
  'hw-ctmc-gth.c',
  'hw-ctmc-steady.c',
  'hw-ctmc-uniformise.c',
  'hw-ctmc-value.c',
  'hw-ctmc.c',
  'hw-direct-promise.c',
  'hw-direct-transient.c',
  'hw-direct.c',
  'hw-lumped-behind.c',
  'hw-lumped-blocks.c',
  'hw-lumped-sojourn.c',
)
