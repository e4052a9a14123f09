unit_tests += {
  'core-numbers': files('test_numbers.c'),
  'core-text': files('test_text.c'),
}
