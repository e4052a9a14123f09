unit_tests += {
  'scan-grid': files('test_grid.c'),
  'scan-scan': files('test_scan.c'),
}
