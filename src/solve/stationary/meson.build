sources += files(
  'hw-balance.c',
  'hw-cycle.c',
  'hw-elimination.c',
  'hw-lattice.c',
  'hw-occupancy.c',
  'hw-passage.c',
  'hw-renewal.c',
  'hw-spell.c',
  'hw-stay.c',
  'hw-steady.c',
)
