# Each layer uses only those before it.

core_lib = static_library(
  'hw-core',
  [
    'core/hw-chain.c',
    'core/hw-cost.c',
    'core/hw-cycle.c',
    'core/hw-delay.c',
    'core/hw-distribution.c',
    'core/hw-error.c',
    'core/hw-grid.c',
    'core/hw-job.c',
    'core/hw-local-search.c',
    'core/hw-measure.c',
    'core/hw-model-edit.c',
    'core/hw-model.c',
    'core/hw-optimise.c',
    'core/hw-passage.c',
    'core/hw-promise.c',
    'core/hw-run.c',
    'core/hw-series.c',
    'core/hw-simulator.c',
    'core/hw-sojourn.c',
    'core/hw-solution.c',
    'core/hw-stay.c',
    'core/hw-steady.c',
    'core/hw-tally.c',
  ],
  include_directories: includes,
  dependencies: [gio, libm],
)
core = declare_dependency(link_with: core_lib, dependencies: [gio, libm], include_directories: includes)

io_lib = static_library(
  'hw-io',
  [
    'io/hw-describe.c',
    'io/hw-field-table.c',
    'io/hw-field.c',
    'io/hw-file.c',
    'io/hw-keyfile.c',
    'io/hw-lesson-step.c',
    'io/hw-lesson.c',
    'io/hw-number.c',
    'io/hw-options.c',
    'io/hw-paper.c',
    'io/hw-scenario-file.c',
    'io/hw-scenario.c',
    'io/hw-settings.c',
    'io/hw-sweep.c',
    'io/hw-table.c',
    'io/hw-text.c',
  ],
  include_directories: includes,
  dependencies: core,
)
io = declare_dependency(link_with: io_lib, dependencies: core, include_directories: includes)

plot_lib = static_library(
  'hw-plot',
  [
    'plot/hw-cache.c',
    'plot/hw-canvas.c',
    'plot/hw-export.c',
    'plot/hw-figure.c',
    'plot/hw-heat.c',
    'plot/hw-paint-chain.c',
    'plot/hw-paint-queue.c',
    'plot/hw-plot-policies.c',
    'plot/hw-plot-run.c',
    'plot/hw-plot-states.c',
    'plot/hw-plot-times.c',
    'plot/hw-plot.c',
    'plot/hw-readout.c',
    'plot/hw-render-series.c',
    'plot/hw-render.c',
    'plot/hw-scale.c',
    'plot/hw-style.c',
  ],
  include_directories: includes,
  dependencies: [io, cairo],
)
plot = declare_dependency(link_with: plot_lib, dependencies: [io, cairo], include_directories: includes)

cli_program = executable(
  'highwater-cli',
  [
    'cli/hw-command-export.c',
    'cli/hw-command-simulate.c',
    'cli/hw-command-solve.c',
    'cli/hw-command-sweep.c',
    'cli/hw-command-tables.c',
    'cli/hw-command.c',
    'cli/hw-json.c',
    'cli/hw-progress.c',
    'cli/hw-report.c',
    'cli/main.c',
  ],
  dependencies: [plot, json],
  install: true,
)

