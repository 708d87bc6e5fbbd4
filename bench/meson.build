executable('bench-core', 'bench-core.c', dependencies: io)
executable('bench-frame', 'bench-frame.c', dependencies: driver)
