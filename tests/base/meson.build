plain_tests += {
  'write': {'source': files('test-write.c')},
}
