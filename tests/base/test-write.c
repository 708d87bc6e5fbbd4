/* A write that fails leaves the old file whole. */
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/hw-file.h"
#include "support.h"

#define NOBODY 65534

/* A limit on the file size stands in for a full disk. */
static void
test_full_disk (void)
{
  g_autofree char *path = scratch_path ("old");
  g_autofree char *long_text = g_strnfill (1 << 22, 'x');
  g_autoptr (GError) error = NULL;
  struct rlimit usual;

  g_assert_true (hw_file_write_text (path, "old", NULL));
  (void) signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &usual);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 1 << 20, usual.rlim_max });
  hw_file_write_text (path, long_text, &error);
  setrlimit (RLIMIT_FSIZE, &usual);

  g_autofree char *text = read_file (path);

  assert_contains (error->message, "too large");
  g_assert_cmpstr (text, ==, "old");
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
  g_assert_cmpstr (text, ==, "old");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/write/full-disk", test_full_disk);
  g_test_add_func ("/write/read-only-folder", test_read_only_folder);
  return g_test_run ();
}
