executable('bench-core', 'bench-core.c', dependencies: study)
executable('bench-frame', 'bench-frame.c', dependencies: driver)
