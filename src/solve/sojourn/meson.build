sources += files(
  'hw-bounds.c',
  'hw-chain.c',
  'hw-cohort.c',
  'hw-customer.c',
  'hw-delay.c',
  'hw-entrant.c',
  'hw-even.c',
  'hw-fading.c',
  'hw-far.c',
  'hw-feed.c',
  'hw-line.c',
  'hw-risk.c',
  'hw-schedule.c',
  'hw-sojourn.c',
  'hw-spectrum.c',
  'hw-stencil.c',
  'hw-strips.c',
  'hw-sweep.c',
  'hw-switch-risk.c',
  'hw-tagged.c',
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
      dependencies: result,
    )
  endforeach
endforeach
