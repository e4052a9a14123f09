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
