window_tests += {
  'controller-panel': {'source': files('test-controller-panel.c')},
  'explore': {'source': files('test-explore.c')},
  'over-time': {'source': files('test-over-time.c')},
  'pages': {'source': files('test-pages.c')},
  'plan-page': {'source': files('test-plan-page.c')},
  'replay-page': {'source': files('test-replay-page.c')},
}
