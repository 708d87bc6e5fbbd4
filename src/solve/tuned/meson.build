sources += files(
  'hw-bounds.c',
  'hw-cohort.c',
  'hw-cycle.c',
  'hw-delay.c',
  'hw-entrant.c',
  'hw-passage.c',
  'hw-risk.c',
  'hw-sojourn.c',
  'hw-stay.c',
  'hw-steady.c',
  'hw-tuned.c',
)
