plain_tests += {
  'render': {'source': files('test-render.c')},
}
