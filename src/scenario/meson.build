sources = files(
  'hw-advice-text.c',
  'hw-assignments.c',
  'hw-control-choice.c',
  'hw-control-text.c',
  'hw-describe.c',
  'hw-field-table.c',
  'hw-field-text.c',
  'hw-field.c',
  'hw-level-text.c',
  'hw-manifest-hpa.c',
  'hw-manifest-keda.c',
  'hw-manifest-reader.c',
  'hw-manifest.c',
  'hw-options.c',
  'hw-pin-name.c',
  'hw-plot-spec.c',
  'hw-quantiles-text.c',
  'hw-scenario-file.c',
  'hw-scenario.c',
  'hw-steps-text.c',
  'hw-variation.c',
  'hw-yaml.c',
)

scenario = declare_dependency(
  link_with: static_library('hw-scenario', sources, dependencies: [plan, yaml]),
  dependencies: [plan, yaml],
)
