sources = []
subdir('format')
subdir('columns')
subdir('read')
subdir('fit')

log = declare_dependency(
  link_with: static_library('hw-log', sources, dependencies: [engine, json, archive]),
  dependencies: [engine, json, archive],
)
