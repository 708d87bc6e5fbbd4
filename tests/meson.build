test_env = {
  # No GIO module is needed, and GLib leaks the record of one that is newer than its cache.
  'GIO_MODULE_DIR': meson.current_build_dir() / 'no-modules',
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions='
  + meson.current_source_dir() / 'support/leaks.supp',
}

# Each folder adds its programs to these, as NAME: {'source'}, and optionally
# 'links', 'suite', 'env' or 'priority'. Long tests start first.
plain_tests = {}
window_tests = {}

foreach folder : [
  'support',
  'base',
  'numeric',
  'model',
  'solve',
  'simulate',
  'engine',
  'log',
  'search',
  'plan',
  'scenario',
  'study',
  'lesson',
  'draw',
  'plot',
  'report',
  'cli',
  'app',
  'metadata',
]
  subdir(folder)
endforeach

test('layers', find_program('python3'), args: [files('test-layers.py'), meson.project_source_root() / 'src'])

foreach name, entry : plain_tests
  env = environment(test_env + {'XDG_CACHE_HOME': meson.current_build_dir() / 'scratch' / name})
  env.prepend('PATH', meson.project_build_root() / 'src/cli')
  test(
    name,
    executable('test-' + name, entry['source'], dependencies: [support, entry.get('links', [])]),
    depends: cli_program,
    env: env,
    protocol: 'tap',
    priority: entry.get('priority', 0),
    suite: entry.get('suite', []),
    timeout: 600,
  )
endforeach

# Each has an X server of its own.
foreach name, entry : window_tests
  test(
    name,
    with_display,
    args: executable('test-' + name, entry['source'], dependencies: driver, build_by_default: false),
    depends: [schemas, app_program],
    env: window_env + entry.get('env', {}),
    priority: entry.get('priority', 1),
    suite: ['window'] + entry.get('suite', []),
    timeout: 1200,
  )
endforeach
