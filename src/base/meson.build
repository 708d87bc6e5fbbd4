sources = files(
  'hw-clock.c',
  'hw-comments.c',
  'hw-effort.c',
  'hw-error.c',
  'hw-file-write.c',
  'hw-file.c',
  'hw-job.c',
  'hw-keyfile.c',
  'hw-latex.c',
  'hw-markup.c',
  'hw-memo.c',
  'hw-number-parse.c',
  'hw-number.c',
  'hw-palette.c',
  'hw-parser.c',
  'hw-path.c',
  'hw-program.c',
  'hw-span.c',
  'hw-table.c',
  'hw-tex.c',
  'hw-text.c',
)

base = declare_dependency(
  link_with: static_library('hw-base', sources, dependencies: [includes, gio, libm]),
  dependencies: [includes, gio, libm],
)
