sources = files(
  'hw-euler-inversion.c',
  'hw-fourier.c',
  'hw-simd.c',
)

numeric = declare_dependency(
  link_with: static_library('hw-numeric', sources, dependencies: base),
  dependencies: base,
)
