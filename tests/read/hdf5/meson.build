# h5py writes these tests' files, so that they owe nothing to grainfit's own writer.
test('read-hdf5', find_program('/usr/bin/python3', 'python3', required: false, disabler: true),
  args: ['-B', '-m', 'pytest', '-q', '-rs', '-p', 'no:cacheprovider', meson.current_source_dir()],
  env: {
    'GRAINFIT': program.full_path(),
    'PYTEST_DISABLE_PLUGIN_AUTOLOAD': '1',
    'OPENBLAS_NUM_THREADS': '1',
  },
  depends: program,
  suite: 'read',
  priority: 5,
  timeout: 600,
)
