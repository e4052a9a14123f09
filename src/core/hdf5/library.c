#include "core/hdf5/library.h"

#include <pthread.h>

#include "core/text.h"

/* HDF5's state is global, and many builds of it do not guard that state. Those that do use one
 * lock as well, so this one costs them nothing. */
static pthread_mutex_t library_lock = PTHREAD_MUTEX_INITIALIZER;

gf_h5_visit gf_h5_enter(void)
{
    gf_h5_visit visit = {0};
    pthread_mutex_lock(&library_lock);
    (void)H5Eget_auto2(H5E_DEFAULT, &visit.handler, &visit.handler_data);
    (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    return visit;
}

void gf_h5_leave(gf_h5_visit visit)
{
    /* Errors left on a worker thread's stack would keep HDF5 from shutting down quietly. */
    (void)H5Eclear2(H5E_DEFAULT);
    (void)H5Eset_auto2(H5E_DEFAULT, visit.handler, visit.handler_data);
    pthread_mutex_unlock(&library_lock);
}

static herr_t keep_innermost(unsigned depth, const H5E_error2_t *entry, void *context)
{
    gf_error *cause = context;
    if (depth == 0 && entry->desc) {
        gf_copy_name(cause->message, sizeof cause->message, entry->desc);
    }
    return 0;
}

gf_error gf_h5_cause(void)
{
    gf_error cause = {"no cause given"};
    (void)H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
    return cause;
}

void gf_h5_release(hid_t id)
{
    if (id >= 0) {
        (void)H5Idec_ref(id);
    }
}

hid_t gf_h5_native_type(gf_h5_type type)
{
    const hid_t types[] = {
        [GF_H5_UINT8] = H5T_NATIVE_UINT8,   [GF_H5_INT32] = H5T_NATIVE_INT32,
        [GF_H5_UINT32] = H5T_NATIVE_UINT32, [GF_H5_INT64] = H5T_NATIVE_INT64,
        [GF_H5_UINT64] = H5T_NATIVE_UINT64, [GF_H5_FLOAT] = H5T_NATIVE_FLOAT,
        [GF_H5_DOUBLE] = H5T_NATIVE_DOUBLE, [GF_H5_BOOL] = H5T_NATIVE_INT8,
        [GF_H5_CHARS] = H5T_C_S1,
    };
    return types[type];
}

hid_t gf_h5_string_type(size_t size, H5T_cset_t characters, H5T_str_t padding)
{
    hid_t type = H5Tcopy(H5T_C_S1);
    if (type < 0 || H5Tset_size(type, size) < 0 || H5Tset_cset(type, characters) < 0 ||
        H5Tset_strpad(type, padding) < 0) {
        gf_h5_release(type);
        return H5I_INVALID_HID;
    }
    return type;
}
