plain_tests += {
  'recovery': {'source': files('test-recovery.c')},
}
