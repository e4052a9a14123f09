unit_tests += {
  'hdf5-load': files('test_load.c'),
  'hdf5-output': files('test_output.c'),
}
