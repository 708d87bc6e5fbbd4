sources += files(
  'hw-bounds.c',
  'hw-chain.c',
  'hw-cycle.c',
  'hw-delay.c',
  'hw-passage.c',
  'hw-sojourn.c',
  'hw-stay.c',
  'hw-steady.c',
  'hw-tuned.c',
)
