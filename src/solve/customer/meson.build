sources += files(
  'hw-chain.c',
  'hw-customer.c',
  'hw-far.c',
  'hw-feed.c',
  'hw-fourier.c',
  'hw-line.c',
  'hw-schedule.c',
  'hw-spectrum.c',
  'hw-stencil.c',
  'hw-strips.c',
  'hw-sweep.c',
)
