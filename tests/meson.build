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

foreach name : ['reference', 'files', 'claims']
  test(
    name,
    executable('test-' + name, 'test-@0@.c'.format(name), resources, dependencies: [support, plot, json]),
    env: {
      'HW_CLI': cli_program.full_path(),
      'G_SLICE': 'always-malloc',
      'XDG_CACHE_HOME': meson.current_build_dir() / 'scratch',
      'LC_ALL': 'C.UTF-8',
      'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'window/leaks.supp',
    },
    depends: cli_program,
    protocol: 'tap',
    timeout: 600,
  )
endforeach

subdir('metadata')
subdir('window')
