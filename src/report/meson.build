sources = files(
  'hw-export-command.c',
  'hw-export-options.c',
  'hw-export.c',
  'hw-handouts.c',
  'hw-measure-table.c',
  'hw-moodle.c',
  'hw-pen.c',
  'hw-plan-config.c',
  'hw-plan-report.c',
  'hw-step-figure.c',
  'hw-worksheet.c',
)

report = declare_dependency(
  link_with: static_library('hw-report', sources, dependencies: plot),
  dependencies: plot,
)
