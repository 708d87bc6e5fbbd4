sources += files(
  'hw-birth-death-first-passage.c',
  'hw-birth-death-renewal.c',
  'hw-birth-death.c',
  'hw-first-passage.c',
  'hw-generator.c',
  'hw-global-balance.c',
  'hw-gth.c',
  'hw-matrix-geometric.c',
  'hw-renewal-reward.c',
  'hw-stationary.c',
  'hw-truncation.c',
)
