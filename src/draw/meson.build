sources = files(
  'hw-canvas.c',
  'hw-figure.c',
  'hw-heat.c',
  'hw-picture.c',
  'hw-readout.c',
  'hw-render-heat.c',
  'hw-render-markers.c',
  'hw-render-series.c',
  'hw-render.c',
  'hw-scale.c',
  'hw-sheet.c',
  'hw-style.c',
)

draw = declare_dependency(
  link_with: static_library('hw-draw', sources, dependencies: [base, cairo]),
  dependencies: [base, cairo],
)
