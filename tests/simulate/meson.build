plain_tests += {
  'controllers': {'source': files('plain-pool.c', 'test-controllers.c')},
  'estimator': {'source': files('test-estimator.c')},
  'event-loop': {'source': files('test-event-loop.c')},
  'simulator': {'source': files('test-simulator.c')},
  'replay': {'source': files('test-replay.c'), 'suite': 'threads'},
  'customer-list': {'source': files('test-customer-list.c')},
}
