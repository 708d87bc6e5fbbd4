plain_tests += {
  'solver': {'source': files('test-solver.c')},
}
