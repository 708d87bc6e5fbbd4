sources += files(
  'hw-fit-bursts.c',
  'hw-fit-quantiles.c',
  'hw-fit-traffic.c',
  'hw-fit.c',
)
