/* The types that arrays have in memory, whatever they have in an HDF5 file. */
#ifndef GF_CORE_HDF5_TYPES_H
#define GF_CORE_HDF5_TYPES_H

typedef enum gf_h5_type {
    GF_H5_UINT8,
    GF_H5_INT32,
    GF_H5_UINT32,
    GF_H5_INT64,
    GF_H5_UINT64,
    GF_H5_FLOAT,
    GF_H5_DOUBLE,
    GF_H5_BOOL, /* one byte; written as the enumeration that h5py takes for a bool */
    GF_H5_CHARS /* strings of a fixed size */
} gf_h5_type;

#endif
