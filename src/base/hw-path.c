#include "base/hw-path.h"

#include <sys/xattr.h>

#define MAX_LINKS 40
#define MAX_PATH 4096
#define HOST_PATH "user.document-portal.host-path"

static char *
portal_folder (void)
{
  return g_build_filename (g_get_user_runtime_dir (), "doc", G_DIR_SEPARATOR_S, NULL);
}

char *
hw_path_on_host (const char *path)
{
  g_autofree char *portal = portal_folder ();
  char host[MAX_PATH + 1] = "";

  if ((g_str_has_prefix (path, portal) || g_str_has_prefix (path, "/run/flatpak/doc/"))
      && getxattr (path, HOST_PATH, host, MAX_PATH) > 0 && g_path_is_absolute (host))
    return g_strdup (host);
  return g_strdup (path);
}

char *
hw_path_in_sandbox (const char *path)
{
  g_autofree char *portal = portal_folder (), *name = g_path_get_basename (path);
  g_autoptr (GDir) grants =
      g_file_test (path, G_FILE_TEST_EXISTS) ? NULL : g_dir_open (portal, 0, NULL);

  for (const char *grant; grants != NULL && (grant = g_dir_read_name (grants)) != NULL;)
    {
      g_autofree char *granted = g_build_filename (portal, grant, name, NULL);
      g_autofree char *host = hw_path_on_host (granted);

      if (g_str_equal (host, path))
        return g_steal_pointer (&granted);
    }
  return g_strdup (path);
}

char *
hw_path_follow_links (const char *path)
{
  char *target = g_strdup (path);

  for (int i = 0; i < MAX_LINKS; i++)
    {
      g_autofree char *link = g_file_read_link (target, NULL);
      g_autofree char *folder = g_path_get_dirname (target);

      if (link == NULL)
        break;
      g_free (target);
      target = g_path_is_absolute (link) ? g_strdup (link) : g_build_filename (folder, link, NULL);
    }
  return target;
}

char *
hw_path_resolve (const char *path)
{
  g_autofree char *host = hw_path_on_host (path);
  g_autofree char *target = hw_path_follow_links (host);

  return g_canonicalize_filename (target, NULL);
}
