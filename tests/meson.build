test_args = ['-DHW_SOURCE_DIR="@0@"'.format(meson.project_source_root())]
support = declare_dependency(
  link_with: static_library(
    'support',
    ['support.c', 'brute-force.c'],
    c_args: test_args,
    dependencies: io,
  ),
  dependencies: io,
)

test_env = environment({'G_DEBUG': 'gc-friendly', 'G_SLICE': 'always-malloc', 'LC_ALL': 'C.UTF-8'})

foreach name : ['solver', 'optimise', 'simulator']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: support), env: test_env, protocol: 'tap', timeout: 600)
endforeach

test(
  'reference',
  executable('test-reference', 'test-reference.c', dependencies: [support, json]),
  env: {'HW_CLI': cli_program.full_path(), 'LC_ALL': 'C.UTF-8'},
  depends: cli_program,
  protocol: 'tap',
  timeout: 600,
)

subdir('formats')
subdir('metadata')
subdir('window')
