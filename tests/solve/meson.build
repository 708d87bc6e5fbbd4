plain_tests += {
  'curve': {'source': files('test-curve.c')},
  'switch-risk': {'source': files('test-switch-risk.c')},
  'general': {'source': files('test-general.c')},
  'solver': {'source': files('test-solver.c')},
  'spectrum': {'source': files('test-spectrum.c'), 'suite': 'threads'},
  'transient': {'source': files('test-transient.c'), 'suite': 'threads'},
}
