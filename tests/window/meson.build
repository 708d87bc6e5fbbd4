with_display = find_program('with-display')
gtk_x11 = dependency('gtk4-x11', required: false, disabler: true)
driver = declare_dependency(
  link_with: static_library('driver', 'driver.c', dependencies: [app, gtk_x11], build_by_default: false),
  dependencies: [app, gtk_x11],
  include_directories: include_directories('.', '..'),
)

window_env = {
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data',
  'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'leaks.supp',
}

programs = {}
foreach name : ['window', 'stress']
  programs += {
    name: executable(
      'test-' + name,
      'test-@0@.c'.format(name),
      dependencies: [driver, support],
      build_by_default: false,
    ),
  }
endforeach

# Each has an X server of its own, but finding a free display number is not safe in parallel.
# GTK's file chooser leaks, so the one test that opens it runs apart, without the leak check.
foreach run : [
  ['window', [programs['window'], '-s', '/window/export'], {}],
  ['window-export', [programs['window'], '-p', '/window/export'], {'LSAN_OPTIONS': 'detect_leaks=0'}],
  ['stress', [programs['stress']], {}],
]
  test(
    run[0],
    with_display,
    args: run[1],
    depends: schemas,
    env: window_env + run[2],
    is_parallel: false,
    timeout: 1200,
  )
endforeach

# Debian's own Python is the one that has pyatspi.
test(
  'accessibility',
  with_display,
  args: ['/usr/bin/python3', files('test-accessibility.py'), app_program],
  depends: schemas,
  env: window_env + {'GTK_A11Y': 'atspi'},
  is_parallel: false,
  timeout: 600,
)
