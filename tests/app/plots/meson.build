window_tests += {
  'export-dialog': {'source': files('test-export-dialog.c'), 'env': chooser_env},
  'families': {'source': files('test-families.c')},
  'zoom': {'source': files('test-zoom.c')},
}
