plain_tests += {
  'claims': {'source': files('test-claims.c'), 'links': declare_dependency(sources: resources)},
}
