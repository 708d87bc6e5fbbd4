sources += files(
  'hw-document.c',
  'hw-draft.c',
  'hw-notes-dialog.c',
  'hw-runner.c',
)
