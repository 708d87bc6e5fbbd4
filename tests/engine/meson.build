plain_tests += {
  'agreement': {'source': files('test-agreement.c')},
  'engines': {'source': files('test-engines.c')},
}
