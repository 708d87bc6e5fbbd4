sources += files(
  'hw-bounds.c',
  'hw-chain.c',
  'hw-cycle.c',
  'hw-delay.c',
  'hw-line.c',
  'hw-passage.c',
  'hw-risk.c',
  'hw-sojourn.c',
  'hw-stay.c',
  'hw-steady.c',
  'hw-tuned.c',
)
