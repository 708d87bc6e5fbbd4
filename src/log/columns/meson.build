sources += files(
  'hw-log-column.c',
  'hw-log-dialect.c',
  'hw-log-filter.c',
  'hw-log-guess.c',
  'hw-log-layout.c',
  'hw-log-outline.c',
  'hw-log-rank.c',
  'hw-log-source.c',
  'hw-log-units.c',
  'hw-log-words.c',
)
