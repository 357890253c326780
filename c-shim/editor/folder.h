// Folder listings for the editor's own file browser.
#ifndef PW_FOLDER_H
#define PW_FOLDER_H

#include <stddef.h>

// The folder's absolute path, then each entry after a zero byte, with a final "/" for a folder. For "" or a folder that
// does not exist, lists the home folder. The caller frees the result, which is NULL without memory.
char* pw_folder_list(const char* path, size_t* size);

#endif
