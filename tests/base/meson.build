plain_tests += {
  'job': {'source': files('test-job.c')},
  'write': {'source': files('test-write.c')},
}
