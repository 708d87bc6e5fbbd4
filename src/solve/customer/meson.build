sources += files(
  'hw-chain.c',
  'hw-customer.c',
  'hw-even.c',
  'hw-fading.c',
  'hw-far.c',
  'hw-feed.c',
  'hw-fourier.c',
  'hw-line.c',
  'hw-schedule.c',
  'hw-spectrum.c',
  'hw-stencil.c',
  'hw-strips.c',
  'hw-sweep.c',
)

# Its sums must stay in registers, which a clone for narrower vectors would not do.
instructions = {'baseline': []}
if have_target_clones
  instructions += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mfma']}
endif
foreach name, options : instructions
  foreach kind, is_real : {'complex': '0', 'real': '1'}
    kernels += static_library(
      f'hw-pascal-@kind@-@name@',
      'hw-pascal.c',
      c_args: options + [f'-DHW_PASCAL_SWEEP=hw_pascal_@kind@_@name@', f'-DHW_IS_REAL=@is_real@'],
      dependencies: model,
    )
  endforeach
endforeach
