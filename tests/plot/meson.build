plain_tests += {
  'export': {'source': files('test-export.c')},
}
