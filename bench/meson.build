executable('bench-core', 'bench-core.c', dependencies: io)
