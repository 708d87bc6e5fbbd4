plain_tests += {
  'chain': {'source': files('test-chain.c')},
  'cores': {'source': files('test-cores.c'), 'suite': 'threads'},
  'curve': {'source': files('test-curve.c')},
  'direct': {'source': files('test-direct.c')},
  'general': {'source': files('test-general.c')},
  'matrix-geometric': {'source': files('test-matrix-geometric.c')},
  'mixture': {'source': files('test-mixture.c')},
  'solver': {'source': files('test-solver.c')},
  'spectrum': {'source': files('test-spectrum.c'), 'suite': 'threads'},
  'switch-risk': {'source': files('test-switch-risk.c')},
  'transient': {'source': files('test-transient.c'), 'suite': 'threads'},
}
