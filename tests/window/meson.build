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

# Each has an X server of its own, but finding a free display number is not safe in parallel.
foreach name : ['window', 'stress']
  test(
    name,
    with_display,
    args: executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [driver, support], build_by_default: false),
    depends: schemas,
    env: window_env,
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
