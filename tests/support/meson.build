support = declare_dependency(
  link_with: static_library(
    'support',
    ['support.c', 'brute-force.c'],
    c_args: '-DHW_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
    dependencies: [report, json],
  ),
  sources: get_option('b_sanitize') == 'thread' ? files('glib-ordering.c') : [],
  dependencies: [report, json],
  include_directories: include_directories('.'),
)

gtk_x11 = dependency('gtk4-x11', required: false, disabler: true)
driver = declare_dependency(
  link_with: static_library('driver', 'driver.c', dependencies: [app, gtk_x11], build_by_default: false),
  dependencies: [support, app, gtk_x11],
)

with_display = find_program('with-display')
window_env = test_env + {
  'GTK_A11Y': 'test',
  'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data',
  'HIGHWATER': app_program.full_path(),
}
