/* A write changes nothing but the contents, and one that fails leaves the old file whole. */
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "base/hw-file-write.h"
#include "support.h"

#define NOBODY 65534

static char *
make_old_file (const char *name)
{
  char *path = scratch_path (name);

  (void) g_unlink (path);
  g_assert_true (hw_file_write_text (path, "old text", NULL));
  return path;
}

static char *
make_hard_link (const char *path)
{
  char *other = g_strconcat (path, "-link", NULL);

  (void) g_unlink (other);
  g_assert_cmpint (link (path, other), ==, 0);
  return other;
}

static void
assert_holds (const char *path, const char *expected)
{
  g_autofree char *text = read_file (path);

  g_assert_cmpstr (text, ==, expected);
}

/* A limit on the file size stands in for a full disk. */
static void
test_full_disk (gconstpointer linked)
{
  g_autofree char *path = make_old_file ("old");
  g_autofree char *long_text = g_strnfill (1 << 22, 'x');
  g_autoptr (GError) error = NULL;
  struct rlimit usual;

  if (linked != NULL)
    g_free (make_hard_link (path));
  (void) signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &usual);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 1 << 20, usual.rlim_max });
  hw_file_write_text (path, long_text, &error);
  setrlimit (RLIMIT_FSIZE, &usual);

  assert_contains (error->message, "too large");
  assert_holds (path, "old text");
}

/* The file itself may be written, which invites overwriting it in place. */
static void
test_read_only_folder (void)
{
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree char *path = g_build_filename (folder, "old", NULL);
  g_autoptr (GError) error = NULL;
  const uid_t user = geteuid ();

  g_assert_true (hw_file_write_text (path, "old", NULL));
  g_assert_true (g_chmod (path, 0666) == 0 && g_chmod (folder, 0555) == 0);
  g_assert_cmpint (seteuid (user == 0 ? NOBODY : user), ==, 0); /* root may write anywhere */
  hw_file_write_text (path, "new", &error);
  g_assert_cmpint (seteuid (user), ==, 0);

  g_autofree char *text = read_file (path);

  g_assert_true (g_chmod (folder, 0700) == 0 && g_unlink (path) == 0 && g_rmdir (folder) == 0);
  g_assert_nonnull (error);
  assert_contains (error->message, "Permission denied");

  g_autofree char *named = g_strdup_printf ("the folder “%s”", folder);

  assert_contains (error->message, named);
  g_assert_cmpstr (text, ==, "old");
}

static void
test_mode_and_owner (void)
{
  g_autofree char *path = make_old_file ("shared");
  const uid_t owner = geteuid () == 0 ? NOBODY : geteuid ();
  const gboolean has_attributes = setxattr (path, "user.note", "a", 1, 0) == 0;
  GStatBuf status;

  umask (022);
  g_assert_true (chown (path, owner, (gid_t) -1) == 0 && g_chmod (path, 0664) == 0);
  g_assert_true (hw_file_write_text (path, "new", NULL));
  g_assert_cmpint (g_stat (path, &status), ==, 0);
  g_assert_cmpuint (status.st_mode & 07777, ==, 0664);
  g_assert_cmpuint (status.st_uid, ==, owner);
  g_assert_cmpint (getxattr (path, "user.note", NULL, 0), ==, has_attributes ? 1 : -1);
  assert_holds (path, "new");
}

static void
test_links (void)
{
  g_autofree char *path = make_old_file ("linked");
  g_autofree char *other = make_hard_link (path);
  g_autofree char *target = scratch_path ("target");
  g_autofree char *dangling = scratch_path ("dangling");

  g_assert_true (hw_file_write_text (path, "new", NULL));
  assert_holds (other, "new");
  g_assert_true (hw_file_write_text (path, "new and much longer", NULL));
  assert_holds (other, "new and much longer");

  g_free (run_script ("rm -f target dangling && ln -s target dangling", 0, NULL));
  g_assert_true (hw_file_write_text (dangling, "first", NULL));
  assert_holds (target, "first");
  g_assert_true (hw_file_write_text (dangling, "second", NULL));
  assert_holds (target, "second");
  g_assert_true (g_file_test (dangling, G_FILE_TEST_IS_SYMLINK));
  g_free (run_script ("! ls -A | grep '^\\.highwater'", 0, NULL));
}

static void
test_long_name (void)
{
  g_autofree char *name = g_strnfill (255, 'n');
  g_autofree char *path = make_old_file (name);

  g_assert_true (hw_file_write_text (path, "new", NULL));
  assert_holds (path, "new");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/write/full-disk", NULL, test_full_disk);
  g_test_add_data_func ("/write/full-disk-linked", "linked", test_full_disk);
  g_test_add_func ("/write/read-only-folder", test_read_only_folder);
  g_test_add_func ("/write/mode-and-owner", test_mode_and_owner);
  g_test_add_func ("/write/links", test_links);
  g_test_add_func ("/write/long-name", test_long_name);
  return g_test_run ();
}
