plain_tests += {
  'formats': {'source': files('test-formats.c')},
  'manifests': {'source': files('test-manifests.c')},
  'pin-names': {'source': files('test-pin-names.c')},
}
