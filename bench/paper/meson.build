paper_library = static_library('paper', 'baselines.c', 'experiments.c', 'plain_em.c', 'trial.c',
  dependencies: internal_dependency,
  build_by_default: false,
)
paper_dependency = declare_dependency(
  link_with: paper_library,
  include_directories: include_directories('.'),
  dependencies: internal_dependency,
)

paper_trial = executable('paper-trial', 'main.c',
  dependencies: paper_dependency,
  build_by_default: false,
)
executable('make-null-table', 'make_null_table.c',
  dependencies: paper_dependency,
  build_by_default: false,
)

# Declared here because tests/ is read before this folder.
paper_python = find_program('/usr/bin/python3', 'python3', required: false, disabler: true)
test('bench-quick-run', paper_python,
  args: ['-B', '-m', 'pytest', '-q', '-rs', '-p', 'no:cacheprovider', files('../../tests/bench/test_quick_run.py')],
  env: {'PAPER_TRIAL': paper_trial.full_path()},
  depends: paper_trial,
  suite: 'slow',
  timeout: 600,
)
