sources = files(
  'hw-paint-chain.c',
  'hw-paint-queue.c',
  'hw-plot-course.c',
  'hw-plot-fit.c',
  'hw-plot-in-time.c',
  'hw-plot-map.c',
  'hw-plot-moment.c',
  'hw-plot-parts.c',
  'hw-plot-path.c',
  'hw-plot-policies.c',
  'hw-plot-rates.c',
  'hw-plot-replay.c',
  'hw-plot-run.c',
  'hw-plot-source.c',
  'hw-plot-states.c',
  'hw-plot-sweep.c',
  'hw-plot-times.c',
  'hw-plot-trade-off.c',
  'hw-plot-traffic.c',
  'hw-plot.c',
)

plot = declare_dependency(
  link_with: static_library('hw-plot', sources, dependencies: [lesson, draw]),
  dependencies: [lesson, draw],
)
