install_data('grainfit.bash',
  rename: 'grainfit',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions',
)

# The page is made by running the program, which a cross build may not be able to do.
manual = disabler()
if meson.can_run_host_binaries()
  manual = custom_target('manual',
    command: [find_program('make-manual'), program],
    depend_files: files('grainfit.1.in', 'help-to-manual.awk'),
    output: 'grainfit.1',
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif
