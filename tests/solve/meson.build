plain_tests += {
  'curve': {'source': files('test-curve.c')},
  'solver': {'source': files('test-solver.c')},
}
