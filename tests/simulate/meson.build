unit_tests += {
  'simulate-polycrystal': files('test_simulate.c'),
  'simulate-files': files('test_files.c'),
}
