plain_tests += {
  'export': {'source': files('test-export.c')},
  'pictures': {'source': files('test-pictures.c')},
  'layout': {'source': files('test-layout.c')},
  'ranges': {'source': files('test-ranges.c'), 'links': declare_dependency(sources: resources)},
}
