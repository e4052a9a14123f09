test('packaging-help', find_program('test_help.sh'),
  args: [program, manual, files('../../packaging/grainfit.bash')],
  suite: 'packaging',
)

# With this build's flags, ccache has every object already.
test('install', find_program('test_install.sh'),
  args: [
    meson.project_source_root(),
    '--buildtype=' + get_option('buildtype'),
    '-Dwerror=' + get_option('werror').to_string(),
  ],
  suite: 'install',
  priority: 10,
  timeout: 900,
)
