sources = files(
  'hw-averages.c',
  'hw-control.c',
  'hw-cost.c',
  'hw-fluid.c',
  'hw-hpa.c',
  'hw-model-edit.c',
  'hw-model-text.c',
  'hw-model.c',
  'hw-parameter.c',
  'hw-phases.c',
  'hw-policy.c',
  'hw-quantiles.c',
  'hw-rules.c',
  'hw-shifts.c',
  'hw-traffic-edit.c',
  'hw-traffic.c',
)

model = declare_dependency(
  link_with: static_library('hw-model', sources, dependencies: numeric),
  dependencies: numeric,
)
