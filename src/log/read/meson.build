sources += files(
  'hw-arrival-bins.c',
  'hw-closed-hours.c',
  'hw-half-days.c',
  'hw-log-calendar.c',
  'hw-log-cell.c',
  'hw-log-intervals.c',
  'hw-log-row.c',
  'hw-log-zone.c',
  'hw-log.c',
)
