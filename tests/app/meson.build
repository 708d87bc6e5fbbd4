# GTK's file chooser leaks, so a test that opens it runs without the leak check.
chooser_env = {'LSAN_OPTIONS': 'detect_leaks=0'}

# The C library, or else the sanitizer, overwrites what is freed, also in GTK and libadwaita.
spoiling_env = {'MALLOC_PERTURB_': '165', 'ASAN_OPTIONS': 'max_free_fill_size=4096'}

subdir('document')
subdir('plots')
subdir('pages')

window_tests += {
  'access': {'source': files('test-access.c')},
  'chooser': {'source': files('test-chooser.c'), 'env': chooser_env},
  'classroom': {'source': files('test-classroom.c'), 'env': chooser_env},
  'drafts': {'source': files('test-drafts.c')},
  'files': {'source': files('test-files.c')},
  'lifetime': {'source': files('test-lifetime.c')},
  'random-input': {'source': files('test-random-input.c'), 'env': chooser_env + spoiling_env},
  'stress': {'source': files('test-stress.c'), 'priority': 2, 'suite': 'stress'},
  'teaching': {'source': files('test-teaching.c')},
}

# Debian's own Python is the one that has pyatspi.
test(
  'screen-reader',
  with_display,
  args: ['/usr/bin/python3', files('test-screen-reader.py'), app_program],
  depends: schemas,
  env: window_env + {'GTK_A11Y': 'atspi'},
  suite: 'window',
  timeout: 600,
)
