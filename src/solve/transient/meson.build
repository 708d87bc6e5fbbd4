sources += files(
  'hw-clearing.c',
  'hw-interval.c',
  'hw-skellam.c',
  'hw-state-vector.c',
  'hw-stepper.c',
  'hw-transient-engine.c',
)
