plain_tests += {
  'model': {'source': files('test-model.c')},
}
