plain_tests += {
  'export': {'source': files('test-export.c')},
  'pictures': {'source': files('test-pictures.c')},
}
