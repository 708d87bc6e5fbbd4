window_tests += {
  'explore': {'source': files('test-explore.c')},
  'pages': {'source': files('test-pages.c')},
}
