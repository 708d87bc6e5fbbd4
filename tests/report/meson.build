plain_tests += {
  'plan-config': {'source': files('test-plan-config.c')},
  'export': {'source': files('test-export.c')},
  'export-command': {'source': files('test-export-command.c')},
  'pictures': {'source': files('test-pictures.c')},
}
