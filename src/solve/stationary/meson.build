sources += files(
  'hw-balance.c',
  'hw-cycle.c',
  'hw-first-passage.c',
  'hw-global-balance.c',
  'hw-gth.c',
  'hw-lattice.c',
  'hw-matrix-geometric.c',
  'hw-renewal.c',
  'hw-stationary.c',
  'hw-stay.c',
  'hw-steady.c',
)
