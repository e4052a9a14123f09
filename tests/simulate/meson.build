unit_tests += {
  'simulate-polycrystal': files('test_simulate.c'),
}
