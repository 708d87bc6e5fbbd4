support = declare_dependency(
  link_with: static_library(
    'support',
    ['support.c', 'brute-force.c'],
    c_args: '-DHW_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
    dependencies: io,
  ),
  sources: get_option('b_sanitize') == 'thread' ? files('glib-ordering.c') : [],
  dependencies: io,
)

test_env = {
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'leaks.supp',
}

# The tests that need no display, each with what it links beyond the file formats.
tests = {
  'claims': declare_dependency(sources: resources),
  'cli': [cairo, json],
  'document': app,
  'export': plot,
  'formats': [],
  'locale': [],
  'optimise': [],
  'reference': json,
  'runner': app,
  'simulator': [],
  'solver': [],
  'write': [],
}

foreach name, dependencies : tests
  env = environment(test_env + {'XDG_CACHE_HOME': meson.current_build_dir() / 'scratch' / name})
  env.prepend('PATH', meson.project_build_root() / 'src')
  test(
    name,
    executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [support, dependencies]),
    depends: cli_program,
    env: env,
    protocol: 'tap',
    suite: name in ['optimise', 'runner'] ? 'threads' : [],
    timeout: 600,
  )
endforeach

subdir('metadata')
subdir('window')
