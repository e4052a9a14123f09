foreach topic : ['cleanup', 'faint', 'measurements', 'mesh', 'regions', 'verdicts']
  unit_tests += {'grains-' + topic: files('test_@0@.c'.format(topic), 'fixture.c')}
endforeach
unit_tests += {'grains-offsets': files('test_offsets.c')}
subdir('measure')
subdir('uncertainty')
