#include "platform/files.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <string.h>
#include <strings.h>
#include <wchar.h>

#include "platform/folder_listing.h"
#include "platform/windows_text.h"

enum { SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };

/* A virus scanner or the search index holds a new file for a moment, so a refusal is tried again.
 */
enum { ATTEMPTS = 20, PAUSE_MILLISECONDS = 25 };

static bool should_retry(int attempt)
{
    bool may_pass = (errno == EBUSY || errno == EACCES) && attempt < ATTEMPTS;
    if (may_pass) {
        Sleep(PAUSE_MILLISECONDS);
    }
    return may_pass;
}

/* NULL on failure. */
static HANDLE open_handle(const char *path, DWORD rights, DWORD sharing, DWORD creation,
                          DWORD flags)
{
    wchar_t wide[GF_PATH_SIZE];
    if (!gf_wide_path(path, wide)) {
        return NULL;
    }
    HANDLE handle = CreateFileW(wide, rights, sharing, NULL, creation, flags, NULL);
    return gf_with_errno(handle != INVALID_HANDLE_VALUE) ? handle : NULL;
}

static HANDLE open_entry(const char *path, DWORD rights, DWORD flags)
{
    return open_handle(path, rights, SHARE_ALL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS | flags);
}

static bool closed(HANDLE handle, bool succeeded)
{
    if (handle) {
        (void)CloseHandle(handle);
    }
    return handle && succeeded;
}

static HANDLE handle_of(int descriptor)
{
    return (HANDLE)_get_osfhandle(descriptor); /* NOLINT(performance-no-int-to-ptr) */
}

/* The files of a cloud folder are reparse points too, but no links. */
static bool is_link(HANDLE handle)
{
    FILE_ATTRIBUTE_TAG_INFO tag;
    return GetFileInformationByHandleEx(handle, FileAttributeTagInfo, &tag, sizeof tag) &&
           IsReparseTagNameSurrogate(tag.ReparseTag);
}

/* Some network drives number no files. A hash (FNV-1a) of the path then tells them apart. */
static uint64_t number_by_path(HANDLE handle)
{
    wchar_t wide[GF_PATH_SIZE];
    DWORD length = GetFinalPathNameByHandleW(handle, wide, GF_PATH_SIZE, FILE_NAME_OPENED);
    uint64_t hash = 0xCBF29CE484222325U;
    for (DWORD i = 0; length < GF_PATH_SIZE && i < length; i++) {
        hash = (hash ^ towlower(wide[i])) * 0x100000001B3U;
    }
    return hash;
}

/* Apart from gf_look_up, because asking for the volume costs far more than the rest. */
bool gf_identify(const char *path, gf_file_id *id)
{
    BY_HANDLE_FILE_INFORMATION found;
    HANDLE handle = open_entry(path, FILE_READ_ATTRIBUTES, 0);
    bool known = handle && gf_with_errno(GetFileInformationByHandle(handle, &found));
    if (known) {
        uint64_t number = (uint64_t)found.nFileIndexHigh << 32 | found.nFileIndexLow;
        *id = (gf_file_id){found.dwVolumeSerialNumber,
                           number && ~number ? number : number_by_path(handle)};
    }
    return closed(handle, known);
}

/* `is_named` is for a handle of a link itself, not of its target. */
static bool describe(HANDLE handle, bool is_named, gf_entry *entry)
{
    static const int64_t ticks_per_second = 10000000, seconds_from_1601_to_1970 = 11644473600;
    FILE_BASIC_INFO basic = {0};
    FILE_STANDARD_INFO standard = {0};
    *entry = (gf_entry){GF_ENTRY_OTHER, .is_own = true}; /* each user has a temporary folder */
    if (GetFileType(handle) != FILE_TYPE_DISK) {
        return true;
    }
    if (!gf_with_errno(
            GetFileInformationByHandleEx(handle, FileBasicInfo, &basic, sizeof basic) &&
            GetFileInformationByHandleEx(handle, FileStandardInfo, &standard, sizeof standard))) {
        return false;
    }
    if (!is_named || !(basic.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) || !is_link(handle)) {
        entry->kind = standard.Directory ? GF_ENTRY_FOLDER : GF_ENTRY_FILE;
    }
    entry->size = standard.EndOfFile.QuadPart;
    entry->modified_seconds =
        basic.LastWriteTime.QuadPart / ticks_per_second - seconds_from_1601_to_1970;
    entry->modified_nanoseconds = basic.LastWriteTime.QuadPart % ticks_per_second * 100;
    return true;
}

bool gf_look_up(const char *path, gf_entry *entry)
{
    HANDLE handle = open_entry(path, FILE_READ_ATTRIBUTES, 0);
    return closed(handle, handle && describe(handle, false, entry));
}

bool gf_look_up_name(const char *path, gf_entry *entry)
{
    HANDLE handle = open_entry(path, FILE_READ_ATTRIBUTES, FILE_FLAG_OPEN_REPARSE_POINT);
    return closed(handle, handle && describe(handle, true, entry));
}

bool gf_look_up_descriptor(int descriptor, gf_entry *entry)
{
    return describe(handle_of(descriptor), false, entry);
}

bool gf_may_read(const char *path)
{
    return closed(open_entry(path, GENERIC_READ, 0), true);
}

bool gf_may_write(const char *path)
{
    /* For a folder, this is the right to add a file. */
    return closed(open_entry(path, FILE_WRITE_DATA, 0), true) || errno != EACCES;
}

bool gf_is_held_open(const char *path)
{
    for (int attempt = 1;
         !closed(open_handle(path, DELETE | GENERIC_READ, 0, OPEN_EXISTING, 0), true); attempt++) {
        if (errno != EBUSY || !should_retry(attempt)) {
            return errno == EBUSY;
        }
    }
    return false;
}

/* The descriptor owns the handle. */
static int descriptor_of(HANDLE handle, int flags)
{
    int descriptor =
        handle ? _open_osfhandle((intptr_t)handle, flags | _O_BINARY | _O_NOINHERIT) : -1;
    if (descriptor < 0) {
        (void)closed(handle, false);
    }
    return descriptor;
}

static FILE *stream_of(int descriptor, const char *mode)
{
    enum { BUFFER_BYTES = 1 << 16 }; /* a call to the system costs more here than on Linux */
    FILE *stream = descriptor < 0 ? NULL : _fdopen(descriptor, mode);
    if (stream) {
        (void)setvbuf(stream, NULL, _IOFBF, BUFFER_BYTES);
    } else if (descriptor >= 0) {
        (void)_close(descriptor);
    }
    return stream;
}

int gf_open_descriptor(const char *path)
{
    return descriptor_of(open_entry(path, GENERIC_READ, 0), _O_RDONLY);
}

FILE *gf_open_stream(const char *path)
{
    return stream_of(gf_open_descriptor(path), "rb");
}

FILE *gf_create_stream(const char *path)
{
    return stream_of(
        descriptor_of(open_handle(path, GENERIC_WRITE, SHARE_ALL, CREATE_NEW, 0), _O_WRONLY), "wb");
}

bool gf_seek_stream(FILE *stream, int64_t offset)
{
    return fseeko64(stream, offset, SEEK_SET) == 0;
}

bool gf_set_stream_length(FILE *stream, int64_t length)
{
    FILE_END_OF_FILE_INFO end = {.EndOfFile.QuadPart = length};
    return fflush(stream) == 0 &&
           gf_with_errno(SetFileInformationByHandle(handle_of(_fileno(stream)), FileEndOfFileInfo,
                                                    &end, sizeof end));
}

void gf_close_descriptor(int descriptor)
{
    (void)_close(descriptor);
}

int64_t gf_read_at(int descriptor, int64_t offset, size_t count, void *bytes)
{
    enum { MOST_BYTES = 1 << 30 };
    OVERLAPPED place = {.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
    DWORD got = 0;
    bool succeeded = ReadFile(handle_of(descriptor), bytes,
                              count < MOST_BYTES ? (DWORD)count : MOST_BYTES, &got, &place);
    return gf_with_errno(succeeded || GetLastError() == ERROR_HANDLE_EOF) ? (int64_t)got : -1;
}

bool gf_rewind_descriptor(int descriptor)
{
    return _lseeki64(descriptor, 0, SEEK_SET) == 0;
}

bool gf_rename_file(const char *from, const char *to)
{
    wchar_t wide_from[GF_PATH_SIZE];
    wchar_t wide_to[GF_PATH_SIZE];
    if (!gf_wide_path(from, wide_from) || !gf_wide_path(to, wide_to)) {
        return false;
    }
    for (int attempt = 1;
         !gf_with_errno(MoveFileExW(wide_from, wide_to, MOVEFILE_REPLACE_EXISTING)); attempt++) {
        if (!should_retry(attempt)) {
            return false;
        }
    }
    return true;
}

bool gf_remove_file(const char *path)
{
    wchar_t wide[GF_PATH_SIZE];
    return gf_wide_path(path, wide) && gf_with_errno(DeleteFileW(wide));
}

bool gf_make_folder(const char *path)
{
    wchar_t wide[GF_PATH_SIZE];
    return gf_wide_path(path, wide) && gf_with_errno(CreateDirectoryW(wide, NULL));
}

/* A folder is held for a moment by anyone who lists it. */
bool gf_remove_folder(const char *path)
{
    wchar_t wide[GF_PATH_SIZE];
    if (!gf_wide_path(path, wide)) {
        return false;
    }
    for (int attempt = 1; !gf_with_errno(RemoveDirectoryW(wide)); attempt++) {
        if (errno != EBUSY || !should_retry(attempt)) {
            return false;
        }
    }
    return true;
}

bool gf_make_unique_folder(char *path)
{
    char *end = path + strlen(path) - strlen("XXXXXX");
    for (DWORD number = GetCurrentThreadId() * 4096 + GetTickCount();; number++) {
        (void)snprintf(end, sizeof "XXXXXX", "%06lx", number & 0xFFFFFF);
        bool made = gf_make_folder(path);
        if (made || errno != EEXIST) {
            return made;
        }
    }
}

bool gf_list_folder(const char *path, gf_listing *listing)
{
    *listing = (gf_listing){0};
    wchar_t pattern[GF_PATH_SIZE + 2];
    if (!gf_wide_path(path, pattern)) {
        return false;
    }
    wcscat(pattern, pattern[wcslen(pattern) - 1] == L'\\' ? L"*" : L"\\*");
    WIN32_FIND_DATAW found;
    HANDLE search = FindFirstFileW(pattern, &found);
    if (search == INVALID_HANDLE_VALUE) { /* the root of an empty drive has not even a dot */
        return gf_with_errno(GetLastError() == ERROR_FILE_NOT_FOUND && gf_is_folder(path));
    }
    bool whole = true;
    do {
        char name[GF_PATH_SIZE];
        whole = gf_narrow(found.cFileName, name) && gf_listing_add_entry(listing, name);
    } while (whole && FindNextFileW(search, &found));
    whole = whole && gf_with_errno(GetLastError() == ERROR_NO_MORE_FILES);
    (void)FindClose(search);
    gf_listing_sort(listing);
    return whole;
}

bool gf_resolve_path(const char *path, char resolved[GF_PATH_SIZE])
{
    wchar_t wide[GF_PATH_SIZE];
    HANDLE handle = open_entry(path, FILE_READ_ATTRIBUTES, 0);
    DWORD length = handle ? GetFinalPathNameByHandleW(handle, wide, GF_PATH_SIZE, 0) : 0;
    if (!closed(handle, true) ||
        ((!length || length >= GF_PATH_SIZE) && !gf_wide_path(path, wide))) {
        return false;
    }
    wchar_t *start = wide + wcslen(L"\\\\?\\");
    if (wcsncmp(start, L"UNC\\", 4) == 0) {
        start += 2;
        *start = L'\\';
    }
    bool fits = gf_narrow(start, resolved);
    if (fits) {
        gf_use_slashes(resolved);
    }
    return fits;
}

bool gf_native_path(const char *path, char native[GF_PATH_SIZE])
{
    wchar_t wide[GF_PATH_SIZE];
    if (!gf_wide_path(path, wide)) {
        return false;
    }
    /* HDF5 finds the files that another links to only from a path of the usual kind. */
    bool is_short = wcslen(wide) < MAX_PATH && wide[5] == L':';
    return gf_narrow(is_short ? wide + wcslen(L"\\\\?\\") : wide, native);
}

void gf_use_slashes(char *path)
{
    while ((path = strchr(path, '\\'))) {
        *path = '/';
    }
}

size_t gf_drive_length(const char *path)
{
    return *path && path[1] == ':' ? 2 : 0;
}

/* With any extension, too. */
static bool is_device(const char *name)
{
    static const char *const devices[] = {"CON", "PRN", "AUX", "NUL", "COM", "LPT"};
    enum { FIRST_NUMBERED = 4 };
    size_t length = strcspn(name, ". ");
    for (size_t i = 0; i < sizeof devices / sizeof *devices; i++) {
        if (strncasecmp(name, devices[i], 3) == 0) {
            return i < FIRST_NUMBERED ? length == 3
                                      : length == 4 && name[3] >= '0' && name[3] <= '9';
        }
    }
    return false;
}

void gf_make_name_legal(char *name)
{
    for (char *forbidden = name; (forbidden = strpbrk(forbidden, "<>:\"\\|?*"));) {
        *forbidden = '_';
    }
    size_t length = strlen(name);
    if (length && strchr(". ", name[length - 1])) {
        name[length - 1] = '_';
    }
    if (is_device(name)) {
        memmove(name + 1, name, length + 1);
        *name = '_';
    }
}

int gf_compare_file_names(const char *a, const char *b)
{
    wchar_t wide_a[GF_PATH_SIZE];
    wchar_t wide_b[GF_PATH_SIZE];
    return gf_widen(a, wide_a) && gf_widen(b, wide_b)
               ? CompareStringOrdinal(wide_a, -1, wide_b, -1, TRUE) - CSTR_EQUAL
               : strcasecmp(a, b);
}

/* A file that is being deleted denies access, as a folder that may not be written does for good. */
bool gf_take_lock(const char *path, bool wait, gf_lock *lock)
{
    for (int attempt = 1;; attempt += errno != EBUSY) {
        *lock = (gf_lock)open_handle(path, GENERIC_WRITE | DELETE, 0, OPEN_ALWAYS,
                                     FILE_FLAG_DELETE_ON_CLOSE);
        if (*lock || !wait || !should_retry(attempt)) {
            return *lock;
        }
    }
}

void gf_release_lock(const char *path, gf_lock lock)
{
    (void)path;
    (void)CloseHandle((HANDLE)lock); /* NOLINT(performance-no-int-to-ptr) */
}
