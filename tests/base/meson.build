plain_tests += {
  'job': {'source': files('test-job.c')},
  'number': {'source': files('test-number.c')},
  'text': {'source': files('test-text.c')},
  'wide': {'source': files('test-wide.c')},
  'write': {'source': files('test-write.c')},
}
