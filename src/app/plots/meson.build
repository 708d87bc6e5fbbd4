sources += files(
  'hw-data-window.c',
  'hw-export-dialog.c',
  'hw-exporter.c',
  'hw-plot-card.c',
  'hw-plot-menus.c',
  'hw-plot-view-input.c',
  'hw-plot-view.c',
)
