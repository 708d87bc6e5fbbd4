sources += files(
  'hw-axes-popover.c',
  'hw-data-window.c',
  'hw-export-dialog.c',
  'hw-export-form.c',
  'hw-exporter.c',
  'hw-handles.c',
  'hw-plot-card.c',
  'hw-plot-menus.c',
  'hw-plot-view-input.c',
  'hw-plot-view-zoom.c',
  'hw-plot-view.c',
  'hw-spotlight.c',
)
