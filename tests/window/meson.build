with_display = find_program('with-display')
gtk_x11 = dependency('gtk4-x11', required: false, disabler: true)
driver = declare_dependency(
  link_with: static_library('driver', 'driver.c', dependencies: [app, gtk_x11], build_by_default: false),
  dependencies: [app, gtk_x11],
  include_directories: include_directories('.', '..'),
)

window_env = test_env + {'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data'}

# Each has an X server of its own, but finding a free display number is not safe in parallel.
# GTK's file chooser leaks, so the one test that opens it runs without the leak check.
foreach name : ['access', 'explore', 'export-dialog', 'files', 'pages', 'stress', 'teaching']
  test(
    name,
    with_display,
    args: executable(
      'test-' + name,
      'test-@0@.c'.format(name),
      dependencies: [driver, support],
      build_by_default: false,
    ),
    depends: schemas,
    env: window_env + (name == 'export-dialog' ? {'LSAN_OPTIONS': 'detect_leaks=0'} : {}),
    is_parallel: false,
    suite: 'window',
    timeout: 1200,
  )
endforeach

# Debian's own Python is the one that has pyatspi.
test(
  'screen-reader',
  with_display,
  args: ['/usr/bin/python3', files('test-screen-reader.py'), app_program],
  depends: schemas,
  env: window_env + {'GTK_A11Y': 'atspi'},
  is_parallel: false,
  suite: 'window',
  timeout: 600,
)
