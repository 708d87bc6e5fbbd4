pages = files(
  '../README.md',
  'guide.md',
  'logs.md',
  'plans.md',
  'controllers.md',
  'teaching.md',
  'figures.md',
  'command-line.md',
  'scenario-files.md',
  'model.md',
  'benchmarks.md',
  'install.md',
  'architecture.md',
)

# Meson's own Python, since that is the one for which the system's packages are.
python = import('python').find_installation(modules: ['markdown'])

manual = custom_target(
  output: 'manual.html',
  input: pages,
  depend_files: files(
    'screenshots/explore.png',
    'screenshots/optimize.png',
    'screenshots/over-time.png',
    'screenshots/plan.png',
  ),
  command: [python, files('../build-aux/make-manual.py'), '@OUTPUT@', '@INPUT@'],
  install: true,
  install_dir: manual_dir,
)
