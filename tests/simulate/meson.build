plain_tests += {
  'simulator': {'source': files('test-simulator.c')},
}
