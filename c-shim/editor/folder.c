#include "folder.h"

#include <dirent.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static bool is_folder(DIR* parent, const struct dirent* entry) {
  if (entry->d_type != DT_LNK && entry->d_type != DT_UNKNOWN) return entry->d_type == DT_DIR;
  struct stat target;
  return fstatat(dirfd(parent), entry->d_name, &target, 0) == 0 && S_ISDIR(target.st_mode);
}

static void write_listing(FILE* stream, const char* path) {
  (void)fputs(path, stream);
  DIR* const folder = opendir(path);
  if (!folder) return;
  for (const struct dirent* entry = readdir(folder); entry; entry = readdir(folder)) {
    (void)fprintf(stream, "%c%s%s", '\0', entry->d_name, is_folder(folder, entry) ? "/" : "");
  }
  closedir(folder);
}

char* pw_folder_list(const char* path, size_t* size) {
  char* listing = NULL;
  FILE* const stream = open_memstream(&listing, size);
  if (!stream) return NULL;

  const char* const home = getenv("HOME");
  char* absolute = realpath(path, NULL);
  if (!absolute && home) absolute = realpath(home, NULL);
  write_listing(stream, absolute ? absolute : "/");
  free(absolute);
  (void)fclose(stream);
  return listing;
}
