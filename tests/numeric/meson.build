plain_tests += {
  'euler-inversion': {'source': files('test-euler-inversion.c')},
  'wide': {'source': files('test-wide.c')},
}
