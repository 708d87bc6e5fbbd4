sources += files(
  'hw-cache-workspace.c',
  'hw-contents.c',
  'hw-document.c',
  'hw-draft-file.c',
  'hw-draft.c',
  'hw-lesson-document.c',
  'hw-notes-dialog.c',
  'hw-runner.c',
  'hw-saver.c',
)
