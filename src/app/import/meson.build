sources += files(
  'hw-import-dialog.c',
  'hw-log-form.c',
)
