unit_tests += {'write-folder': files('test_folder.c')}
