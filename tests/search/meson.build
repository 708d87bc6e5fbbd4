plain_tests += {
  'optimize': {'source': files('test-optimize.c'), 'suite': 'threads', 'priority': 1},
}
