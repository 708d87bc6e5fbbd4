sources = files(
  'hw-advice-text.c',
  'hw-assignments.c',
  'hw-describe.c',
  'hw-field-table.c',
  'hw-field-text.c',
  'hw-field.c',
  'hw-level-text.c',
  'hw-options.c',
  'hw-plot-spec.c',
  'hw-quantiles-text.c',
  'hw-scenario-file.c',
  'hw-scenario.c',
  'hw-steps-text.c',
  'hw-variation.c',
)

scenario = declare_dependency(
  link_with: static_library('hw-scenario', sources, dependencies: search),
  dependencies: search,
)
