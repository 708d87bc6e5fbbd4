plain_tests += {
  'claims': {'source': files('test-claims.c'), 'links': declare_dependency(sources: resources)},
  'homework': {'source': files('test-homework.c'), 'links': declare_dependency(sources: resources)},
  'working': {'source': files('test-working.c')},
}
