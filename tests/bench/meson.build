unit_tests += {'bench-paper': files('test_paper.c') + stats_fixture + paper_methods}
