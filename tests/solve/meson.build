plain_tests += {
  'curve': {'source': files('test-curve.c')},
  'general': {'source': files('test-general.c')},
  'solver': {'source': files('test-solver.c')},
  'transient': {'source': files('test-transient.c'), 'suite': 'threads'},
}
