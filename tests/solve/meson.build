plain_tests += {
  'curve': {'source': files('test-curve.c')},
  'fall-risk': {'source': files('test-fall-risk.c')},
  'general': {'source': files('test-general.c')},
  'solver': {'source': files('test-solver.c')},
  'spectrum': {'source': files('test-spectrum.c'), 'suite': 'threads'},
  'transient': {'source': files('test-transient.c'), 'suite': 'threads'},
}
