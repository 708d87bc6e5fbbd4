plain_tests += {
  'wide': {'source': files('test-wide.c')},
}
