window_tests += {
  'export-dialog': {'source': files('test-export-dialog.c'), 'env': chooser_env},
  'zoom': {'source': files('test-zoom.c')},
}
