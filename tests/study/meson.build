plain_tests += {
  'claims': {'source': files('test-claims.c'), 'links': declare_dependency(sources: resources)},
  'recovery': {'source': files('test-recovery.c')},
  'logs': {'source': files('test-logs.c')},
}
