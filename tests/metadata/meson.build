data_dir = meson.project_source_root() / 'data'

test(
  'man-pages',
  find_program('test-man-pages'),
  args: [app_program, cli_program, man_pages],
  suite: 'metadata',
)
test(
  'completion',
  find_program('test-completion'),
  args: [app_program, cli_program, completion],
  suite: 'metadata',
)
test(
  'schema',
  find_program('glib-compile-schemas'),
  args: ['--strict', '--dry-run', data_dir],
  suite: 'metadata',
)

# These validators are looked for when the test runs: building needs none, and a missing one fails.
foreach name, command : {
  'desktop-file': ['desktop-file-validate', desktop_file],
  'metainfo': [files('test-metainfo'), metainfo_file],
  'screenshots': [files('test-screenshots'), meson.project_source_root(), metainfo_template],
  'mime': ['xmllint', '--noout', '--nonet', data_dir / app_id + '.mime.xml'],
  'mandoc': ['mandoc', '-Tlint', '-Wwarning', man_pages],
}
  test(name, find_program('env'), args: command, suite: 'metadata')
endforeach
