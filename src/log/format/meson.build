sources += files(
  'hw-datum-time.c',
  'hw-datum.c',
  'hw-first-rows.c',
  'hw-input.c',
  'hw-json-lines.c',
  'hw-log-file.c',
  'hw-rows.c',
  'hw-spaced.c',
  'hw-transcript.c',
  'hw-workbook.c',
  'hw-zip-xml.c',
)
