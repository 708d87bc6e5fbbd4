plain_tests += {
  'log-cycles': {'source': files('test-log-cycles.c', 'log-support.c')},
  'log-formats': {'source': files('test-log-formats.c', 'log-support.c')},
  'log-readings': {'source': files('test-log-readings.c', 'log-support.c')},
  'logs': {'source': files('test-logs.c', 'log-support.c')},
}
