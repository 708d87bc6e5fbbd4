sources = files(
  'hw-axis.c',
  'hw-canvas.c',
  'hw-figure.c',
  'hw-hatch.c',
  'hw-heat.c',
  'hw-math.c',
  'hw-outline.c',
  'hw-panels.c',
  'hw-picture.c',
  'hw-readout.c',
  'hw-render-heat.c',
  'hw-render-legend.c',
  'hw-render-markers.c',
  'hw-render-points.c',
  'hw-render-series.c',
  'hw-render-signs.c',
  'hw-render.c',
  'hw-scale.c',
  'hw-sheet.c',
  'hw-size.c',
  'hw-style.c',
  'hw-svg.c',
)

draw = declare_dependency(
  link_with: static_library('hw-draw', sources, dependencies: [base, cairo]),
  dependencies: [base, cairo],
)
