sources = files(
  'hw-local-search.c',
  'hw-optimize.c',
  'hw-policy-map.c',
  'hw-promise.c',
)

search = declare_dependency(
  link_with: static_library('hw-search', sources, dependencies: engine),
  dependencies: engine,
)
