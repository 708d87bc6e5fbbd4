sources = files(
  'hw-application.c',
  'hw-launch.c',
  'hw-opener.c',
  'hw-window-actions.c',
  'hw-window-closing.c',
  'hw-window-files.c',
  'hw-window-logs.c',
  'hw-window-manifests.c',
  'hw-window-recent.c',
  'hw-window-room.c',
  'hw-window.c',
)
subdir('widgets')
subdir('document')
subdir('plots')
subdir('import')
subdir('sidebar')
subdir('pages')

app = declare_dependency(
  link_with: static_library('hw-app', sources, dependencies: [report, gtk]),
  dependencies: [report, gtk],
  sources: resources,
)

app_program = executable('highwater', 'main.c', dependencies: app, install: true)
