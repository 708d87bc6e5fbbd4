resources = gnome.compile_resources(
  'hw-resources',
  'highwater.gresource.xml',
  source_dir: ['.', '../ui'],
  c_name: 'hw',
)

desktop_file = i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'applications',
)
metainfo_template = files(app_id + '.metainfo.xml.in')
metainfo_file = i18n.merge_file(
  input: configure_file(
    input: metainfo_template,
    output: app_id + '.metainfo.xml.in',
    command: [
      find_program('python3'),
      files('../build-aux/fill-metainfo.py'),
      '@INPUT@',
      '@OUTPUT@',
      get_option('screenshots_url'),
    ],
  ),
  output: app_id + '.metainfo.xml',
  po_dir: '../po',
  install: true,
  install_dir: datadir / 'metainfo',
)

# Compiled here too, so that the program runs from the build folder.
schemas = gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')

install_data(app_id + '.gschema.xml', install_dir: datadir / 'glib-2.0/schemas')
install_data(app_id + '.mime.xml', rename: app_id + '.xml', install_dir: datadir / 'mime/packages')
install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(
  'icons' / app_id + '-symbolic.svg',
  install_dir: datadir / 'icons/hicolor/symbolic/apps',
)
install_subdir('examples', install_dir: datadir / 'highwater')
install_subdir('lessons', install_dir: datadir / 'highwater')

man_pages = files('man/highwater.1', 'man/highwater-cli.1')
install_man(man_pages)
completion = files('completion.bash')
foreach name : ['highwater', 'highwater-cli']
  install_data(completion, rename: name, install_dir: datadir / 'bash-completion/completions')
endforeach

gnome.post_install(glib_compile_schemas: true)
foreach cache : [
  ['update-desktop-database', 'applications'],
  ['update-mime-database', 'mime'],
]
  meson.add_install_script('../build-aux/update-cache', cache[0], datadir / cache[1])
endforeach
