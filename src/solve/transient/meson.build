sources += files(
  'hw-clearing.c',
  'hw-cloud.c',
  'hw-drift.c',
  'hw-leap.c',
  'hw-transient.c',
  'hw-walk.c',
)
