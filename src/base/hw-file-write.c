/* GLib offers no write that is both safe and faithful: g_file_set_contents_full() drops owner and
 * links, and g_file_replace() truncates a linked file before it knows that the new one will fit.
 *
 * The helpers here return FALSE with errno set. */

#include "base/hw-file-write.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-path.h"

#define MAX_ATTRIBUTE 65536 /* Linux's limit, for a value and for the list of names */

static gboolean
write_all (int fd, GBytes *contents)
{
  gsize size;
  const char *data = g_bytes_get_data (contents, &size);

  for (gsize done = 0; done < size;)
    {
      const ssize_t count = write (fd, data + done, size - done);

      if (count < 0 && errno != EINTR)
        return FALSE;
      done += (gsize) MAX (0, count);
    }
  return TRUE;
}

/* Not every file system can synchronise. */
static gboolean
flush (int fd)
{
  return fsync (fd) == 0 || errno == EINVAL || errno == ENOTSUP;
}

/* Closes @fd after work that was @done or not, and keeps the cause of the first failure. */
static gboolean
finish (int fd, gboolean done)
{
  const int cause = errno;

  if (done)
    return close (fd) == 0;
  (void) close (fd);
  errno = cause;
  return FALSE;
}

/* Access control lists are attributes too. One that cannot be set, such as a security label, is
 * left as the system made it. */
static void
copy_attributes (const char *path, int fd)
{
  g_autofree char *names = g_malloc (MAX_ATTRIBUTE), *value = g_malloc (MAX_ATTRIBUTE);
  const ssize_t length = listxattr (path, names, MAX_ATTRIBUTE);

  for (const char *name = names; name < names + MAX (0, length); name += strlen (name) + 1)
    {
      const ssize_t size = getxattr (path, name, value, MAX_ATTRIBUTE);

      if (size >= 0)
        (void) fsetxattr (fd, name, value, (gsize) size, 0);
    }
}

/* Whether the new file @fd could be made to pass for the one at @path. */
static gboolean
impersonate (int fd, const char *path, const GStatBuf *old)
{
  GStatBuf own;

  if (old->st_nlink > 1 || fstat (fd, &own) != 0)
    return FALSE;
  if ((own.st_uid != old->st_uid || own.st_gid != old->st_gid)
      && fchown (fd, old->st_uid, old->st_gid) != 0)
    return FALSE;
  copy_attributes (path, fd);
  return fchmod (fd, old->st_mode & 07777) == 0;
}

/* Room is reserved first, so that a full disk stops it before any byte has changed. */
static gboolean
overwrite (const char *path, GBytes *contents, off_t old_size)
{
  const off_t size = (off_t) g_bytes_get_size (contents);
  const int fd = g_open (path, O_WRONLY | O_CLOEXEC, 0);

  if (fd < 0)
    return FALSE;

  const int lack = size > old_size ? posix_fallocate (fd, old_size, size - old_size) : 0;

  if (lack == ENOSPC || lack == EDQUOT || lack == EFBIG)
    {
      if (ftruncate (fd, old_size) == 0)
        errno = lack;
      return finish (fd, FALSE);
    }
  return finish (fd, write_all (fd, contents) && ftruncate (fd, size) == 0 && flush (fd));
}

/* A complete copy goes beside the file first. It takes the file's place if it can pass for it, and
 * otherwise is the safeguard against a crash while the file is overwritten. @old is nullable. */
static gboolean
replace (const char *path, GBytes *contents, const GStatBuf *old)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *copy = g_build_filename (folder, ".highwater-XXXXXX", NULL);
  const int fd = g_mkstemp_full (copy, O_WRONLY | O_CLOEXEC, old != NULL ? 0600 : 0666);

  if (fd < 0)
    return FALSE;

  const gboolean passes = old == NULL || impersonate (fd, path, old);
  const gboolean done =
      finish (fd, write_all (fd, contents) && flush (fd))
      && (passes ? g_rename (copy, path) == 0 : overwrite (path, contents, old->st_size));
  const int cause = errno;

  if (!done || !passes)
    (void) g_unlink (copy);
  errno = cause;
  return done;
}

static gboolean
write_path (const char *path, GBytes *contents)
{
  g_autofree char *target = hw_path_follow_links (path);
  GStatBuf status;

  if (g_stat (path, &status) != 0)
    return errno == ENOENT && replace (target, contents, NULL);
  if (S_ISREG (status.st_mode))
    return g_access (path, W_OK) == 0 && replace (target, contents, &status);

  /* A pipe or a device cannot be replaced. */
  const int fd = g_open (path, O_WRONLY | O_CLOEXEC, 0);

  return fd >= 0 && finish (fd, write_all (fd, contents));
}

/* Whether it is the folder that is in the way, rather than the file. */
static gboolean
is_closed (const char *folder, int cause)
{
  return (cause == EACCES || cause == EROFS || cause == EPERM || cause == ENOENT)
         && faccessat (AT_FDCWD, folder, W_OK | X_OK, AT_EACCESS) != 0;
}

gboolean
hw_file_write (const char *path, GBytes *contents, GError **error)
{
  if (write_path (path, contents))
    return TRUE;

  const int cause = errno;
  g_autofree char *target = hw_path_follow_links (path), *name = g_filename_display_name (path);
  g_autofree char *relative = g_path_get_dirname (target);
  g_autofree char *folder = g_canonicalize_filename (relative, NULL);
  g_autofree char *folder_name = g_filename_display_name (folder);

  if (is_closed (relative, cause))
    g_set_error (error, HW_ERROR, HW_ERROR_FAILED,
                 _ ("Cannot write “%s”, as no file can be made in the folder “%s”: %s"), name,
                 folder_name, g_strerror (cause));
  else
    g_set_error (error, HW_ERROR, HW_ERROR_FAILED, "%s “%s”: %s", _ ("Cannot write"), name,
                 g_strerror (cause));
  return FALSE;
}

gboolean
hw_file_write_text (const char *path, const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));

  return hw_file_write (path, bytes, error);
}

gboolean
hw_file_check_spared (const char *output, const char *input, GError **error)
{
  if (input == NULL || input[0] == '\0' || hw_file_is_standard (output))
    return TRUE;

  g_autofree char *path = hw_file_path_for_argument (input);
  g_autofree char *reachable = hw_path_in_sandbox (path), *name = g_filename_display_name (output);
  GStatBuf written, read;

  if (g_stat (output, &written) != 0 || !S_ISREG (written.st_mode)
      || (hw_file_is_standard (path) ? fstat (fileno (stdin), &read) : g_stat (reachable, &read))
             != 0
      || written.st_dev != read.st_dev || written.st_ino != read.st_ino)
    return TRUE;
  return hw_refuse (error, _ ("“%s” is an input, and would be lost: choose another name"), name);
}
