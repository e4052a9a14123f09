unit_tests += {
  'core-numbers': files('test_numbers.c'),
  'core-jobs': files('test_jobs.c'),
  'core-text': files('test_text.c'),
  'core-hdf5-output': files('test_hdf5_output.c'),
  'core-run-coder': files('test_run_coder.c'),
}
