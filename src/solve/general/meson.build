sources += files(
  'hw-balance.c',
  'hw-elimination.c',
  'hw-general.c',
  'hw-lattice.c',
  'hw-renewal.c',
  'hw-service.c',
  'hw-spell.c',
  'hw-stencil.c',
  'hw-tagged.c',
  'hw-wait.c',
)
