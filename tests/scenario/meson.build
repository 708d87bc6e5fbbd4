plain_tests += {
  'formats': {'source': files('test-formats.c')},
}
