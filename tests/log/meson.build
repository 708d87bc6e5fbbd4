plain_tests += {
  'logs': {'source': files('test-logs.c')},
}
