sources += files(
  'hw-compat.c',
  'hw-file-chooser.c',
  'hw-focus.c',
  'hw-number-entry.c',
  'hw-pair.c',
  'hw-preferences.c',
  'hw-row-list.c',
  'hw-table-view.c',
  'hw-toast.c',
  'hw-typing.c',
  'hw-wheel.c',
  'hw-widgets.c',
)
