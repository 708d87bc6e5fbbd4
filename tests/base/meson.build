plain_tests += {
  'job': {'source': files('test-job.c'), 'suite': 'threads'},
  'number': {'source': files('test-number.c')},
  'text': {'source': files('test-text.c')},
  'write': {'source': files('test-write.c')},
}
