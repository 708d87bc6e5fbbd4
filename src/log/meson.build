sources = files(
  'hw-fit.c',
  'hw-log-layout.c',
  'hw-log-outline.c',
  'hw-log-row.c',
  'hw-log-source.c',
  'hw-log-words.c',
  'hw-log.c',
)

log = declare_dependency(
  link_with: static_library('hw-log', sources, dependencies: engine),
  dependencies: engine,
)
