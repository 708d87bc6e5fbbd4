sources = files(
  'hw-advice.c',
  'hw-exhaustive.c',
  'hw-front.c',
  'hw-hindsight.c',
  'hw-local-search.c',
  'hw-margin.c',
  'hw-optimize.c',
  'hw-policy-set.c',
  'hw-promise.c',
  'hw-quadtree.c',
  'hw-search.c',
  'hw-shortlist.c',
  'hw-survey.c',
  'hw-trial.c',
)

search = declare_dependency(
  link_with: static_library('hw-search', sources, dependencies: log),
  dependencies: log,
)
