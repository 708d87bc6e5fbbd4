plain_tests += {
  'job': {'source': files('test-job.c')},
  'number': {'source': files('test-number.c')},
  'write': {'source': files('test-write.c')},
}
