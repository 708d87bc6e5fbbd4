sources += files(
  'hw-ctmc-gth.c',
  'hw-ctmc-uniformise.c',
  'hw-ctmc.c',
  'hw-direct.c',
)
