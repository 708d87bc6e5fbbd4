sources = files(
  'hw-command-export.c',
  'hw-command-fit.c',
  'hw-command-mark.c',
  'hw-command-plan.c',
  'hw-command-replay.c',
  'hw-command-simulate.c',
  'hw-command-solve.c',
  'hw-command-sweep.c',
  'hw-command-tables.c',
  'hw-command-transient.c',
  'hw-command-worksheet.c',
  'hw-command.c',
  'hw-json.c',
  'hw-progress.c',
  'hw-report-advice.c',
  'hw-report-log.c',
  'hw-report.c',
  'hw-unused.c',
)

cli_program = executable('highwater-cli', sources, resources, 'main.c', dependencies: [report, json], install: true)
