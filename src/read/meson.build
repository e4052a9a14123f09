subdir('hdf5')
