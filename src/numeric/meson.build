sources = files(
  'hw-euler-inversion.c',
  'hw-fourier.c',
)

numeric = declare_dependency(
  link_with: static_library('hw-numeric', sources, dependencies: base),
  dependencies: base,
)
