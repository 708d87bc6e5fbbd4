plain_tests += {
  'layout': {'source': files('test-layout.c')},
  'sweep': {'source': files('test-sweep.c')},
  'ranges': {'source': files('test-ranges.c'), 'links': declare_dependency(sources: resources)},
}
