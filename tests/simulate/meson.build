plain_tests += {
  'estimator': {'source': files('test-estimator.c')},
  'simulator': {'source': files('test-simulator.c')},
  'replay': {'source': files('test-replay.c'), 'suite': 'threads'},
}
