plain_tests += {
  'document': {'source': files('test-document.c'), 'links': app},
  'runner': {'source': files('test-runner.c'), 'links': app, 'suite': 'threads'},
}
