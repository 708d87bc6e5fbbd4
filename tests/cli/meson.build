plain_tests += {
  'cli': {'source': files('test-cli.c')},
  'controller-options': {'source': files('test-controller-options.c')},
  'locale': {'source': files('test-locale.c')},
  'pitfalls': {'source': files('test-pitfalls.c')},
  'plan-command': {'source': files('test-plan-command.c'), 'priority': 1},
  'reference': {'source': files('test-reference.c')},
  'release': {'source': files('test-release.c')},
  'log-commands': {'source': files('test-log-commands.c')},
}
